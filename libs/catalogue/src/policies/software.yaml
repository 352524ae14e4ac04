title: Citable software
summary: Software states its version and its licence, and links to related work.
configs:
  - check_id: metadata
    params:
      title: Citable software
      rules:
        - id: software-version
          title: A version
          message: Say which version of the software this is.
          level: error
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
