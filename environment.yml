# uncdoc with Python and Pango, for Windows and macOS. Untested: it has not been run on any system.
# In this folder: conda env create -f environment.yml
name: uncdoc
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python=3.12
  - pip
  - git
  # WeasyPrint loads these four when it lays out a PDF.
  - pango>=1.44
  - glib
  - harfbuzz
  - fontconfig
  - pip:
      - -c requirements.lock
      - .[sign]
