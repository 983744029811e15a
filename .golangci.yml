version: "2"

linters:
  default: standard
  enable:
    - bodyclose
    - depguard
    - errorlint
    - gocritic
    - misspell
    - nolintlint
    - revive
    - rowserrcheck
    - unconvert
    - unparam
    - usestdlibvars
  settings:
    errcheck:
      check-type-assertions: true
    depguard:
      rules:
        # The package order: each package may import only those before it.
        signal:
          files: ["${base-path}/signal/**", "!$test"]
          deny:
            - pkg: github.com/tungsten-panel/tungsten/export
            - pkg: github.com/tungsten-panel/tungsten/themes
            - pkg: github.com/tungsten-panel/tungsten/panel
            - pkg: github.com/tungsten-panel/tungsten/form
            - pkg: github.com/tungsten-panel/tungsten/actions
            - pkg: github.com/tungsten-panel/tungsten/table
            - pkg: github.com/tungsten-panel/tungsten/tree
            - pkg: github.com/tungsten-panel/tungsten/widgets
            - pkg: github.com/tungsten-panel/tungsten/resource
            - pkg: github.com/tungsten-panel/tungsten/plugins
            - pkg: github.com/tungsten-panel/tungsten/examples
            - pkg: github.com/tungsten-panel/tungsten/cmd
            - pkg: net/http
        export:
          files: ["${base-path}/export/**", "!$test"]
          deny:
            - pkg: github.com/tungsten-panel/tungsten/themes
            - pkg: github.com/tungsten-panel/tungsten/panel
            - pkg: github.com/tungsten-panel/tungsten/form
            - pkg: github.com/tungsten-panel/tungsten/actions
            - pkg: github.com/tungsten-panel/tungsten/table
            - pkg: github.com/tungsten-panel/tungsten/tree
            - pkg: github.com/tungsten-panel/tungsten/widgets
            - pkg: github.com/tungsten-panel/tungsten/resource
            - pkg: github.com/tungsten-panel/tungsten/plugins
            - pkg: github.com/tungsten-panel/tungsten/examples
            - pkg: github.com/tungsten-panel/tungsten/cmd
            - pkg: net/http
        themes:
          files: ["${base-path}/themes/**", "!$test"]
          deny:
            - pkg: github.com/tungsten-panel/tungsten/panel
            - pkg: github.com/tungsten-panel/tungsten/form
            - pkg: github.com/tungsten-panel/tungsten/actions
            - pkg: github.com/tungsten-panel/tungsten/table
            - pkg: github.com/tungsten-panel/tungsten/tree
            - pkg: github.com/tungsten-panel/tungsten/widgets
            - pkg: github.com/tungsten-panel/tungsten/resource
            - pkg: github.com/tungsten-panel/tungsten/plugins
            - pkg: github.com/tungsten-panel/tungsten/examples
            - pkg: github.com/tungsten-panel/tungsten/cmd
            - pkg: gorm.io
            - pkg: database/sql
        panel:
          files: ["${base-path}/panel/**", "!${base-path}/panel/cli/**", "!$test"]
          deny:
            - pkg: github.com/tungsten-panel/tungsten/form
            - pkg: github.com/tungsten-panel/tungsten/actions
            - pkg: github.com/tungsten-panel/tungsten/table
            - pkg: github.com/tungsten-panel/tungsten/tree
            - pkg: github.com/tungsten-panel/tungsten/widgets
            - pkg: github.com/tungsten-panel/tungsten/resource
            - pkg: github.com/tungsten-panel/tungsten/plugins
            - pkg: github.com/tungsten-panel/tungsten/examples
            - pkg: github.com/tungsten-panel/tungsten/cmd
        form:
          files: ["${base-path}/form/**", "!$test"]
          deny:
            - pkg: github.com/tungsten-panel/tungsten/actions
            - pkg: github.com/tungsten-panel/tungsten/table
            - pkg: github.com/tungsten-panel/tungsten/tree
            - pkg: github.com/tungsten-panel/tungsten/widgets
            - pkg: github.com/tungsten-panel/tungsten/resource
            - pkg: github.com/tungsten-panel/tungsten/plugins
            - pkg: github.com/tungsten-panel/tungsten/examples
            - pkg: github.com/tungsten-panel/tungsten/cmd
        actions:
          files: ["${base-path}/actions/**", "!$test"]
          deny:
            - pkg: github.com/tungsten-panel/tungsten/table
            - pkg: github.com/tungsten-panel/tungsten/tree
            - pkg: github.com/tungsten-panel/tungsten/widgets
            - pkg: github.com/tungsten-panel/tungsten/resource
            - pkg: github.com/tungsten-panel/tungsten/plugins
            - pkg: github.com/tungsten-panel/tungsten/examples
            - pkg: github.com/tungsten-panel/tungsten/cmd
        table:
          files: ["${base-path}/table/**", "!$test"]
          deny:
            - pkg: github.com/tungsten-panel/tungsten/tree
            - pkg: github.com/tungsten-panel/tungsten/widgets
            - pkg: github.com/tungsten-panel/tungsten/resource
            - pkg: github.com/tungsten-panel/tungsten/plugins
            - pkg: github.com/tungsten-panel/tungsten/examples
            - pkg: github.com/tungsten-panel/tungsten/cmd
        tree:
          files: ["${base-path}/tree/**", "!$test"]
          deny:
            - pkg: github.com/tungsten-panel/tungsten/widgets
            - pkg: github.com/tungsten-panel/tungsten/resource
            - pkg: github.com/tungsten-panel/tungsten/plugins
            - pkg: github.com/tungsten-panel/tungsten/examples
            - pkg: github.com/tungsten-panel/tungsten/cmd
        widgets:
          files: ["${base-path}/widgets/**", "!$test"]
          deny:
            - pkg: github.com/tungsten-panel/tungsten/resource
            - pkg: github.com/tungsten-panel/tungsten/plugins
            - pkg: github.com/tungsten-panel/tungsten/examples
            - pkg: github.com/tungsten-panel/tungsten/cmd
        resource:
          files: ["${base-path}/resource/**", "${base-path}/panel/cli/**", "!$test"]
          deny:
            - pkg: github.com/tungsten-panel/tungsten/plugins
            - pkg: github.com/tungsten-panel/tungsten/examples
            - pkg: github.com/tungsten-panel/tungsten/cmd
        plugins:
          files: ["${base-path}/plugins/**", "!$test"]
          deny:
            - pkg: github.com/tungsten-panel/tungsten/examples
            - pkg: github.com/tungsten-panel/tungsten/cmd
            - pkg: github.com/tungsten-panel/tungsten/internal
        examples:
          files: ["${base-path}/examples/**", "!$test"]
          deny:
            - pkg: github.com/tungsten-panel/tungsten/cmd
            - pkg: github.com/tungsten-panel/tungsten/internal
        # Fiber stays in one file, so that replacing it breaks no user. A benchmark compares with it.
        fiber:
          files: ["$all", "!${base-path}/panel/server.go", "!${base-path}/panel/live/benchmark_test.go"]
          deny:
            - pkg: github.com/gofiber
            - pkg: github.com/valyala/fasthttp
        # A program that opens its own database links none of our drivers.
        drivers:
          files: ["$all", "!$test", "!${base-path}/panel/database/**"]
          deny:
            - pkg: gorm.io/driver
            - pkg: modernc.org/sqlite
            - pkg: github.com/jackc/pgx
            - pkg: github.com/go-sql-driver/mysql

formatters:
  enable:
    - gofmt

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
