"""The `grouptest` command, one module per subcommand."""
