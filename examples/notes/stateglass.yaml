# Bots find their own way through the app, so no step has a selector. Try: stateglass learn examples/notes
version: 1
start:
  run: node server.js ${port}
  ready:
    port: ${port}
endpoints:
  app: { url: 'http://127.0.0.1:${port}', driver: web }
variables:
  password: lovelace
secrets: [password]
cards:
  ada: { username: ada, password: '${password}' }
bots:
  log in:
    - crawl: [{ topic: login }]
    - submitForm: ada
symbols:
  log in:
    - bot: log in
  log out:
    - bot: [{ crawl: [{ topic: logout }] }]
  open settings:
    - bot: [{ crawl: [{ topic: settings }] }]
  where:
    steps:
      - route: page
    output: ${page}
learn:
  patience: 30
