# Each config names a check. Its `severity` is `error` (blocks), `warning` or `info`; in a `metadata` config each rule's
# `level` decides instead. `skip` leaves rules out. The manual's page on built-in checks has every parameter.
title: Funded by the EU
summary: Needs the European Commission as a funder, and a licence. Advises the open licences that Horizon Europe expects.
configs:
  - check_id: funding-info
    severity: error
    params:
      funder: ec
      # For one project's community, add its grant: `award: '101000001'`.
  - check_id: metadata
    params:
      title: Licence and journal
      rules:
        - id: licence
          title: A licence
          message: Choose a licence, so that others know what they may do with the work.
          level: error
          # Restricted files may come with terms of their own.
          condition:
            type: comparison
            left: { type: field, path: access.files }
            operator: '!='
            right: restricted
          checks:
            - { type: list, operator: exists, path: metadata.rights }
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
  # A grant may allow exceptions, so these only advise.
  - check_id: license-type
    severity: info
    params:
      types: [cc-by-4.0, cc-by-3.0, cc0-1.0]
      resource_types: [dataset, publication-article, publication-conferencepaper]
  - check_id: license-type
    severity: info
    params:
      types: [osi]
      resource_types: [software]
  - check_id: author-pids
    severity: warning
    params:
      types: [orcid, isni, gnd]
