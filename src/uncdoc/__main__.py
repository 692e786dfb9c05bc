from uncdoc.cli import main

main()
