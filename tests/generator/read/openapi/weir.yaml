# A model-written API with the habits of published ones: twins of JSON, forms, and odd paths.
openapi: 3.0.3
info: {title: Weir, version: '1'}
servers: [{url: 'https://weir.example/{stage}', variables: {stage: {default: live}}}]
security: [{key: []}]
paths:
  /gauges/{site}:
    parameters: [{$ref: '#/components/parameters/site'}]
    get:
      operationId: readGauge
      parameters:
        - {name: format, in: query, schema: {type: string, enum: [json, csv], default: json}}
      responses:
        '200':
          description: The gauge.
          headers: {ETag: {$ref: '#/components/headers/ETag'}}
          content:
            text/plain: {schema: {$ref: '#/components/schemas/Gauge'}}
            application/json: {schema: {$ref: '#/components/schemas/Gauge'}}
            application/xml: {schema: {$ref: '#/components/schemas/Gauge'}}
            text/csv: {schema: {$ref: '#/components/schemas/Gauge'}}
        '400': {$ref: '#/components/responses/Bad'}
    put:
      operationId: setGauge
      requestBody:
        required: true
        content:
          application/xml: {schema: {$ref: '#/components/schemas/Gauge'}}
          application/x-www-form-urlencoded: {schema: {$ref: '#/components/schemas/Gauge'}}
          application/json: {schema: {$ref: '#/components/schemas/Gauge'}}
      responses: {'204': {description: Set.}}
  '/?action=level&day={day}&site={site}#level':
    get:
      operationId: level
      parameters:
        - {$ref: '#/components/parameters/site'}
        - {name: day, in: query, schema: {type: string, format: date}}
        - {name: action, in: query, required: true, schema: {type: string, enum: [level]}}
      responses:
        '200': {description: The level., content: {application/json: {schema: {type: number}}}}
  /tables:
    post:
      operationId: sendTable
      parameters: [{name: Content-Type, in: header, schema: {type: string, enum: [text/csv]}}]
      responses: {'204': {description: Taken.}}
  /login:
    post:
      operationId: logIn
      requestBody:
        required: true
        content:
          application/x-www-form-urlencoded:
            schema:
              type: object
              required: [user]
              properties:
                user: {type: string, maxLength: 8}
                password: {type: string}
                sites: {type: array, items: {type: integer}}
                scopes: {type: array, items: {type: string}}
                gauge: {$ref: '#/components/schemas/Gauge'}
            encoding: {scopes: {style: spaceDelimited, explode: false}}
      responses: {'204': {description: Logged in.}}
  /surveys:
    post:
      operationId: sendSurvey
      requestBody: {$ref: '#/components/requestBodies/Survey'}
      responses: {'400': {$ref: '#/components/responses/Bad'}}
components:
  securitySchemes:
    key: {type: apiKey, in: header, name: X-Key}
    oauth: {type: oauth2, flows: {clientCredentials: {tokenUrl: /token, scopes: {}}}}
  headers:
    ETag: {schema: {type: string}}
  parameters:
    site: {name: site, in: path, required: true, schema: {type: string}}
  requestBodies:
    Survey:
      required: true
      content:
        multipart/form-data:
          schema:
            type: object
            required: [table]
            properties:
              table: {type: string, format: binary}
              photos: {type: array, items: {type: string, format: binary}}
              depth: {type: number}
              note: {type: string}
              password: {type: string}
              tags: {type: array, items: {type: string}}
              gauge: {$ref: '#/components/schemas/Gauge'}
          encoding: {table: {contentType: text/csv}}
  responses:
    Bad:
      description: Refused.
      content:
        application/json: {schema: {type: object, properties: {title: {type: string}}}}
        text/xml: {schema: {type: object}}
  schemas:
    Gauge:
      type: object
      properties:
        level: {type: number, minimum: 0, exclusiveMinimum: true, example: 1.5}
        rows: {type: object}
    Work:
      oneOf: [{$ref: '#/components/schemas/Pump'}]
      discriminator: {propertyName: kind, mapping: {pump: Pump}}
    Pump:
      allOf:
        - {$ref: '#/components/schemas/Gauge'}
        - {required: [kind], properties: {kind: {type: string, pattern: '^p', nullable: true}}}
