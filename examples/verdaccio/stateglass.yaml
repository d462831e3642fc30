# What can happen to a package in a private npm registry? Find out with: stateglass learn examples/verdaccio
version: 1

start:
  run: node ../../node_modules/verdaccio/bin/verdaccio --config ${tmpDir}/config.yaml --listen 127.0.0.1:${port}
  files:
    # With no uplinks, the registry asks no other for anything.
    config.yaml: |
      storage: ./storage
      auth: { htpasswd: { file: ./htpasswd, algorithm: sha1 } }
      uplinks: {}
      packages: { '**': { access: $all, publish: $authenticated, unpublish: $authenticated } }
      web: { enable: false }
      log: { type: stdout, level: warn }
      userRateLimit: { windowMs: 1000, max: 100000 }
  ready: { url: 'http://127.0.0.1:${port}/-/ping' }
  timeout: 2m

endpoints:
  registry:
    url: http://127.0.0.1:${port}
    auth: { bearer: '${token}' } # while the token is empty, nothing is sent

variables:
  password: correct-horse
  token: ''
  version: { name: demo, version: 1.0.0, dist: { tarball: 'http://127.0.0.1:${port}/demo/-/demo-1.0.0.tgz' } }
secrets: [password, token]

reset:
  - call: login # the first time, this creates the user
  - call: unpublish
    ignoreFailure: true
  - set: { token: '' }

symbols:
  login:
    - request:
        method: PUT
        path: /-/user/org.couchdb.user:ada
        auth: { basic: { user: ada, password: '${password}' } }
        json: { name: ada, password: '${password}' }
    - expect: { status: 201 }
    - set: { token: '${body.token}' }

  publish:
    - request:
        method: PUT
        path: /demo
        json:
          name: demo
          dist-tags: { latest: 1.0.0 }
          versions: { 1.0.0: '${version}' }
          _attachments: { demo-1.0.0.tgz: { data: H4sIAAAAAAAAA2NgGAWjYBSMVAAALq+17wAEAAA= } } # an empty archive
    - expect: { status: 201 }
      errorOutput: ${status}

  fetch:
    steps:
      - request: GET /demo
      - expect: { status: 200 }
        errorOutput: ${status}
    successOutput: ${body.versions['1.0.0'].deprecated?:'current'}

  # As npm does it: fetch the package's document, and put it back with a note.
  deprecate:
    - request: GET /demo?write=true
    - expect: { status: 200 }
      errorOutput: ${status}
    - request:
        method: PUT
        path: /demo
        json:
          name: demo
          _rev: ${body._rev}
          dist-tags: ${body['dist-tags']}
          versions:
            1.0.0: { name: demo, version: 1.0.0, dist: '${version.dist}', deprecated: deprecated }
          _attachments: {}
    - expect: { status: 201 }
      errorOutput: ${status}

  unpublish:
    - request: DELETE /demo/-rev/latest
    - expect: { status: 201 }
      errorOutput: ${status}
