version: "2"
linters:
  default: standard
  enable: [errorlint, gocognit, gocritic, misspell, nilerr, revive, unconvert, unparam, usetesting, wastedassign]
  settings:
    errcheck:
      # Files that were only read, and messages to standard error.
      exclude-functions: ["(*os.File).Close", "(*io.PipeWriter).Close", fmt.Fprintf, fmt.Fprintln]
    gocognit:
      min-complexity: 40
    revive:
      rules:
        - name: package-comments
        - name: exported
          # The methods of an interface are documented once, on the interface.
          arguments: [disableChecksOnMethods]
        - name: context-as-argument
          arguments: [{allowTypesBefore: "*testing.T,*testing.B"}]
        - name: error-strings
        - name: receiver-naming
        - name: unused-parameter
        - name: unreachable-code
formatters:
  enable: [gofmt]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
