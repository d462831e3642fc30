# What does the React TodoMVC do with one todo? Find out with: stateglass learn examples/todomvc
# The names of the inputs and the numbers of the steps are those of the model that ALEX's authors published.
version: 1
start:
  run: node serve.js ${port}
  ready:
    port: ${port}
endpoints:
  app:
    url: http://127.0.0.1:${port}/examples/react/
    driver: web
    elements:
      todo: { css: '#todo-list li', containing: '${title}' }
variables:
  title: apples
reset:
  - open: /
symbols:
  create todo <apples>:
    - call: { symbol: is stored, as: stored }
    - expect: '!${stored}'
    - fill: { css: '#new-todo', value: '${title}' }
    - press: Enter
  delete todo <apples>:
    - call: { symbol: is stored, as: stored }
    - expect: ${stored}
    - hover: $todo
    - click: { css: .destroy, within: $todo }
  toggle completed <apples>:
    - click: { css: .toggle, within: $todo }
  toggle completed all:
    - click: '#toggle-all'
  clear completed:
    - click: '#clear-completed'
  show all:
    - click: { link: All }
  show active:
    - click: { link: Active }
  show completed:
    - click: { link: Completed }
  get visible todos:
    steps:
      - read: { shown: { css: '#todo-list li', get: count } }
    successOutput: ${shown}
  get todos left:
    steps:
      - read: { left: '#todo-count strong' }
    successOutput: ${left}

  # A filter can hide the todo, so only the app's storage knows whether there is one. Without this check,
  # "create" could add todos without end, and no finite model would fit.
  is stored:
    input: false
    steps:
      - script:
          run: return JSON.parse(localStorage['react-todos'] ?? '[]').some((todo) => todo.title === args)
          args: ${title}
          as: stored
    returns: ${stored}
