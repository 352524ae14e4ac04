# Each config names a check. Its `severity` is `error` (blocks), `warning` or `info`; in a `metadata` config each rule's
# `level` decides instead. `skip` leaves rules out. The manual's page on built-in checks has every parameter.
title: Easy to find
summary: Asks for a real description, keywords and ORCID iDs. It blocks nothing.
configs:
  - check_id: metadata
    params:
      title: Easy to find
      rules:
        - id: description
          title: A useful description
          message: Describe the work in at least 100 characters.
          level: warning
          checks:
            - type: comparison
              left: { type: field, path: metadata.description }
              operator: min
              # Characters, markup included.
              right: 100
        - id: keywords
          title: Keywords
          message: Add three or more keywords.
          level: info
          checks:
            - type: comparison
              left: { type: field, path: metadata.subjects }
              operator: min
              right: 3
        - id: orcid
          title: An ORCID iD
          message: Give the ORCID iD of at least one creator.
          level: info
          checks:
            - type: list
              operator: any
              path: metadata.creators
              predicate:
                type: list
                operator: any
                path: person_or_org.identifiers
                predicate:
                  type: comparison
                  left: { type: field, path: scheme }
                  operator: ==
                  right: orcid
