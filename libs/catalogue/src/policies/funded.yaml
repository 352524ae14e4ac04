# Each config names a check. Its `severity` is `error` (blocks), `warning` or `info`; in a `metadata` config each rule's
# `level` decides instead. `skip` leaves rules out. The manual's page on built-in checks has every parameter.
title: Funded research
summary: Every record names its funding, and articles name their journal.
configs:
  - check_id: metadata
    params:
      title: Funded research
      rules:
        # Any funder will do. To ask for one, use the check `funding-info`.
        - id: award
          title: An award
          message: Name the funder and the award that paid for this work.
          level: error
          checks:
            - type: list
              operator: any
              path: metadata.funding
              predicate:
                type: logical
                operator: or
                expressions:
                  - type: comparison
                    left: { type: field, path: award.number }
                    operator: matches
                    right: \S
                  - type: comparison
                    left: { type: field, path: award.id }
                    operator: matches
                    right: \S
        - id: journal
          title: The journal of an article
          message: Name the journal that published the article.
          level: warning
          condition:
            type: comparison
            left: { type: field, path: metadata.resource_type.id }
            operator: ==
            right: publication-article
          checks:
            - type: comparison
              left: { type: field, path: custom_fields.journal:journal.title }
              operator: matches
              right: \S
