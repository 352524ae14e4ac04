# Each config names a check. Its `severity` is `error` (blocks), `warning` or `info`; in a `metadata` config each rule's
# `level` decides instead. `skip` leaves rules out. The manual's page on built-in checks has every parameter.
title: Well-described subcommunities
summary: A community that asks to join says what it is for.
configs:
  - check_id: metadata
    # It judges a community that asks to join, and no records.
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
