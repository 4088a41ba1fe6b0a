silcheck:
  image: python:3.12
  rules:
    - if: $CI_PIPELINE_SOURCE == "schedule"
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
    - if: $CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH
  script:
    - pip install "silcheck @ $SILCHECK_SOURCE"
    - >-
      silcheck check --ruleset lifecycle --no-cache
      --also gitlab=silcheck-quality.json --also junit=silcheck.xml --also html=silcheck-report/
  artifacts:
    when: always
    paths: [silcheck-report/]
    reports:
      codequality: silcheck-quality.json
      junit: silcheck.xml
