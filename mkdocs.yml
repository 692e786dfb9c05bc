site_name: uncdoc
site_description: Uncertainty budgets, calibration certificates and metering submissions by the GUM
site_dir: build/site
strict: true
use_directory_urls: false  # so that the built pages can also be opened from a folder

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

theme:
  name: material
  font: false  # the theme would fetch its fonts from the network
  palette: {primary: custom}
  icon: {logo: material/plus-minus-variant}
  features:
    - navigation.tabs
    - navigation.sections
    - navigation.footer
    - search.highlight

extra_css: [stylesheets/manual.css]

markdown_extensions:
  - tables
  - pymdownx.highlight
  - pymdownx.superfences
  - toc:
      permalink: true
      # A git host makes these anchors too, so that one link serves in both places.
      slugify: !!python/object/apply:pymdownx.slugs.slugify {kwds: {case: lower}}

nav:
  - Start:
      - Overview: index.md
      - Installation: installation.md
      - Glossary: glossary.md
  - Guides:
      - A first budget: guides/first-budget.md
      - A laboratory's certificates: guides/certificates.md
      - A station's submission: guides/station.md
      - Checking a dossier: guides/checking.md
  - Reference:
      - Running uncdoc:
          - Commands: commands.md
          - Findings: findings.md
          - Python: python.md
          - Limits on input: limits.md
          - Upgrading: upgrading.md
      - Budgets:
          - Files: files.md
          - Amounts: amounts.md
          - Tables: tables.md
          - Importing a spreadsheet: import.md
          - Curves: curves.md
          - Traceability: traceability.md
          - Methods: methods.md
      - Calibration laboratories:
          - Jobs: laboratory.md
          - Certificates: calibration.md
          - Data sheets: data-sheets.md
          - Languages: languages.md
          - Digital certificates: dcc.md
          - CMCs: cmc.md
          - Comparisons: comparisons.md
      - Fiscal metering:
          - Requirements: compliance.md
          - Totals: totals.md
          - Metering functions: metering.md
          - Natural gas: gas.md
      - The dossier:
          - The document: document.md
          - Templates: templates.md
          - The workbook: workbook.md
          - The audit trail: audit.md
          - Software validation: validation.md
  - For contributors:
      - Architecture: architecture.md
      - Performance: performance.md
