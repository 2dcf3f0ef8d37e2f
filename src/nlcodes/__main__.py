from nlcodes._cli.main import main

main()
