- id: eland-check
  name: eland check
  description: Checks the changed ontologies, each with its imports.
  entry: eland check
  language: python
  files: '(?i)\.(el|obo|ofn|omn|owl|owx|ttl)$'
  # A file that another imports is checked as a part of that one, so all go to one process.
  require_serial: true
- id: eland-fmt
  name: eland fmt
  description: Formats the changed .el files.
  entry: eland fmt
  language: python
  files: '\.el$'
