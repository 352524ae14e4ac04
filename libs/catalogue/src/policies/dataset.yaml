# Each config names a check. Its `severity` is `error` (blocks), `warning` or `info`; in a `metadata` config each rule's
# `level` decides instead. `skip` leaves rules out. The manual's page on built-in checks has every parameter.
title: Datasets
summary: Needs a README, a licence and files that open. Points out broken tables, junk and personal data.
# With which `imprimatur curate --comment` begins and ends:
# comment:
#   opening: Thank you for submitting your data to our community.
#   closing: Questions? Write to the library's data team.
configs:
  # What any curator would send back.
  - check_id: readme
    severity: error
    params:
      skip: [readme-thin, readme-incomplete]
  - check_id: archives
    severity: error
    params:
      skip: [junk-file, member-format]
  - check_id: metadata
    params:
      title: Licence and description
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
          message: Describe the data in at least 100 characters.
          level: warning
          checks:
            - type: comparison
              left: { type: field, path: metadata.description }
              operator: min
              right: 100

  # What is worth mending, and blocks nothing.
  - check_id: readme
    severity: warning
    params:
      min_words: 50
      # Add `columns` to ask that it explains each column too.
      mentions: [files]
      skip: [readme-missing]
  - check_id: archives
    severity: warning
    params:
      skip: [archive-unreadable, archive-encrypted, member-format]
  - check_id: file-integrity
    severity: warning
  - check_id: tables
    severity: warning
  - check_id: personal-data
    severity: warning
  - check_id: descriptive-metadata
    severity: warning

  # Advice.
  - check_id: file-types
    severity: info
    params:
      types: [tabular, database, archive]
  - check_id: author-pids
    severity: info
    params:
      types: [orcid]
