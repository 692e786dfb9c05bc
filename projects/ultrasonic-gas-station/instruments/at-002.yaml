title: Standby gas chromatograph AT-002
tag: AT-002
source: standby-chromatograph
