title: Well-described subcommunities
summary: A community that asks to join says what it is for.
configs:
  - check_id: metadata
    target_type: community
    params:
      title: Well-described subcommunities
      rules:
        - id: community-description
          title: A description
          message: Describe what the community collects.
          level: error
          checks:
            - type: comparison
              left: { type: field, path: metadata.description }
              operator: matches
              right: \S
