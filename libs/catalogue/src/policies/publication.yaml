# Each config names a check. Its `severity` is `error` (blocks), `warning` or `info`; in a `metadata` config each rule's
# `level` decides instead. `skip` leaves rules out. The manual's page on built-in checks has every parameter.
title: Publications
summary: Needs a licence and files that are what they claim to be. Asks for an abstract, the journal and ORCID iDs.
configs:
  - check_id: metadata
    params:
      title: Licence, abstract and journal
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
        - id: description
          title: A useful description
          message: Give an abstract of at least 100 characters.
          level: warning
          checks:
            - type: comparison
              left: { type: field, path: metadata.description }
              operator: min
              right: 100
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
  # An empty file, or a "PDF" that is a sign-in page, is never what was meant.
  - check_id: file-integrity
    severity: error
    params:
      skip: [duplicate-file, malformed, missing-companion]
  # Books and essays may have short titles.
  - check_id: descriptive-metadata
    severity: warning
    params:
      skip: [title-short, doi-only-in-description]
  - check_id: file-types
    severity: info
    params:
      types: [text, presentation]
  - check_id: author-pids
    severity: info
    params:
      types: [orcid]
