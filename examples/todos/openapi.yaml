# The todos of json-server, for: stateglass init --openapi examples/todos/openapi.yaml
openapi: 3.0.3
info: { title: Todos, version: '1' }
servers:
  - url: http://127.0.0.1:3000
paths:
  /todos:
    get:
      operationId: list
      responses:
        '200':
          description: All todos.
          content:
            application/json:
              schema: { type: array, items: { $ref: '#/components/schemas/Todo' } }
    post:
      operationId: create
      summary: Adds a todo, and gives it an id.
      requestBody: { $ref: '#/components/requestBodies/Todo' }
      responses:
        '201': { $ref: '#/components/responses/Todo' }
  /todos/{id}:
    parameters:
      - { name: id, in: path, required: true, schema: { type: integer } }
    get:
      operationId: read
      responses:
        '200': { $ref: '#/components/responses/Todo' }
        '404': { description: There is no such todo. }
    patch:
      operationId: update
      requestBody: { $ref: '#/components/requestBodies/Todo' }
      responses:
        '200': { $ref: '#/components/responses/Todo' }
        '404': { description: There is no such todo. }
    delete:
      operationId: delete
      responses:
        '200': { description: It is gone. }
        '404': { description: There is no such todo. }
components:
  schemas:
    Todo:
      type: object
      properties:
        id: { type: integer, readOnly: true }
        title: { type: string, example: Buy café au lait }
        done: { type: boolean }
  requestBodies:
    Todo:
      content:
        application/json:
          schema: { $ref: '#/components/schemas/Todo' }
  responses:
    Todo:
      description: The todo.
      content:
        application/json:
          schema: { $ref: '#/components/schemas/Todo' }
