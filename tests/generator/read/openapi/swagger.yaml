# A model-written Swagger 2.0 document.
swagger: '2.0'
info: {title: Weir, version: '1'}
host: weir.example
basePath: /v1
schemes: [https]
produces: [application/json]
securityDefinitions:
  login: {type: basic}
  oauth: {type: oauth2, flow: application, tokenUrl: /token, scopes: {}}
paths:
  /gauges/{sites}:
    parameters:
      - {name: sites, in: path, required: true, type: array, items: {type: string}}
    get:
      operationId: readGauges
      produces: [application/json, text/csv]
      parameters:
        - {$ref: '#/parameters/hours'}
        - {name: days, in: query, type: array, items: {type: integer}, collectionFormat: multi}
        - {name: kinds, in: query, type: array, items: {type: string}, collectionFormat: pipes}
      responses:
        200: {$ref: '#/responses/Gauges'}
    put:
      operationId: setGauge
      parameters: [{$ref: '#/parameters/gauge'}]
      responses:
        200: {$ref: '#/responses/Gauges'}
  /surveys:
    post:
      operationId: sendSurvey
      consumes: [multipart/form-data]
      parameters:
        - {name: table, in: formData, type: file, required: true}
        - {name: hours, in: formData, type: array, items: {type: integer}}
      responses:
        200: {description: The receipt., schema: {type: file}}
parameters:
  hours: {name: hours, in: query, type: array, items: {type: integer, maximum: 24}}
  gauge: {name: gauge, in: body, required: true, schema: {$ref: '#/definitions/Gauge'}}
responses:
  Gauges:
    description: The gauges.
    headers: {X-Total: {type: integer}}
    schema: {type: array, items: {$ref: '#/definitions/Gauge'}}
definitions:
  Gauge:
    type: object
    required: [level]
    properties:
      level: {type: number, x-nullable: true}
      work: {$ref: '#/definitions/Work'}
  Work: {type: object, discriminator: kind, required: [kind], properties: {kind: {type: string}}}
  Pump: {allOf: [{$ref: '#/definitions/Work'}, {properties: {kw: {type: integer}}}]}
