- id: ortho-check
  name: Check ortho certificates
  entry: certificates/ci/check
  language: script
  always_run: true
  pass_filenames: false
- id: ortho-fmt
  name: Format .ortho files
  entry: ortho fmt
  language: system
  files: \.ortho$
