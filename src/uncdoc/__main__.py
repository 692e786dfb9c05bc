"""What `python -m uncdoc` runs."""

from uncdoc.cli import main

main()
