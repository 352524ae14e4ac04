# Each config names a check. Its `severity` is `error` (blocks), `warning` or `info`; in a `metadata` config each rule's
# `level` decides instead. `skip` leaves rules out. The manual's page on built-in checks has every parameter.
title: Citable software
summary: Software has a licence, a README and archives that open. Asks for its version and a licence file.
configs:
  - check_id: metadata
    params:
      title: Citable software
      rules:
        - id: software-version
          title: A version
          message: Say which version of the software this is.
          # A release on GitHub takes its version from the tag, so a folder may not state one.
          level: warning
          condition:
            type: comparison
            left: { type: field, path: metadata.resource_type.id }
            operator: ==
            right: software
          checks:
            - type: comparison
              left: { type: field, path: metadata.version }
              operator: matches
              right: \S
        - id: software-licence
          title: A licence
          message: Choose a licence, so that others know what they may do with the software.
          level: error
          condition:
            type: comparison
            left: { type: field, path: metadata.resource_type.id }
            operator: ==
            right: software
          checks:
            - type: list
              operator: exists
              path: metadata.rights
        - id: software-links
          title: Related work
          message: Link to the source repository or to a paper about the software.
          level: info
          condition:
            type: comparison
            left: { type: field, path: metadata.resource_type.id }
            operator: ==
            right: software
          checks:
            - type: list
              operator: exists
              path: metadata.related_identifiers
  - check_id: readme
    severity: error
    params:
      resource_types: [software]
      skip: [readme-thin, readme-incomplete]
  - check_id: archives
    severity: error
    params:
      resource_types: [software]
      skip: [junk-file, member-format]

  # What is worth mending, and blocks nothing.
  - check_id: readme
    severity: warning
    params:
      resource_types: [software]
      skip: [readme-missing]
  - check_id: required-files
    severity: warning
    params:
      resource_types: [software]
      patterns: ['{LICENSE*,LICENCE*,COPYING*,UNLICENSE,LICENSES/}']
  - check_id: archives
    severity: info
    params:
      resource_types: [software]
      skip: [archive-unreadable, archive-encrypted, member-format]
