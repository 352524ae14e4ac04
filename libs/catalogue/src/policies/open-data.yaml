# Each config names a check. Its `severity` is `error` (blocks), `warning` or `info`; in a `metadata` config each rule's
# `level` decides instead. `skip` leaves rules out. The manual's page on built-in checks has every parameter.
title: Open data
summary: Datasets carry an open licence, and their files are public or under an embargo that ends.
configs:
  - check_id: metadata
    params:
      title: Open data
      rules:
        - id: data-licence
          title: An open licence for data
          message: Choose CC BY, CC BY-SA, CC0 or the Open Database License.
          level: error
          condition:
            type: comparison
            left: { type: field, path: metadata.resource_type.id }
            operator: ==
            right: dataset
          checks:
            - type: list
              operator: any
              path: metadata.rights
              predicate:
                type: comparison
                left: { type: field, path: id }
                operator: in
                # InvenioRDM's ids, which are SPDX's in lower case.
                right: [cc-by-4.0, cc-by-sa-4.0, cc0-1.0, odbl-1.0]
        - id: data-access
          title: Files that open
          message: Make the files public, or set an embargo with an end date.
          level: error
          condition:
            type: comparison
            left: { type: field, path: metadata.resource_type.id }
            operator: ==
            right: dataset
          checks:
            - type: logical
              operator: or
              expressions:
                - type: comparison
                  left: { type: field, path: access.files }
                  operator: ==
                  right: public
                - type: logical
                  operator: and
                  expressions:
                    - type: comparison
                      left: { type: field, path: access.embargo.active }
                      operator: ==
                      right: true
                    - type: comparison
                      left: { type: field, path: access.embargo.until }
                      operator: matches
                      right: \S
