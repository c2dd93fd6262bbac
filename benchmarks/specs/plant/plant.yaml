# Made up: JSON of shapes that the bundled APIs lack.
openapi: 3.1.0
info: {title: Plant, version: "1"}
paths:
  /orders/{id}:
    get:
      operationId: getOrder
      parameters:
        - {name: id, in: path, required: true, schema: {type: string}}
      responses:
        "200":
          description: The order.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Order"}
  /parts:
    get:
      operationId: listParts
      parameters:
        - {name: page, in: query, schema: {type: integer}}
      responses:
        "200":
          description: One page.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Store"}
components:
  schemas:
    Log:
      type: object
      required: [events]
      properties:
        events:
          type: array
          items:
            oneOf:
              - $ref: "#/components/schemas/Outage"
              - $ref: "#/components/schemas/Ramp"
              - $ref: "#/components/schemas/Start"
              - $ref: "#/components/schemas/Alarm"
    Outage:
      type: object
      required: [kind, unit, mw]
      properties:
        kind: {type: string, enum: [forced, planned]}
        unit: {type: string}
        mw: {type: number}
        cause: {type: string}
    Ramp:
      type: object
      required: [kind, unit, mw]
      properties:
        kind: {type: string, enum: [ramp]}
        unit: {type: string}
        mw: {type: number}
    Start:
      type: object
      required: [kind, unit, mw]
      properties:
        kind: {type: string, enum: [start]}
        unit: {type: string}
        mw: {type: number}
    Alarm:
      type: object
      required: [kind, unit]
      properties:
        kind: {type: string, enum: [alarm]}
        unit: {type: string}
        mw: {type: number}
    Meter:
      type: object
      required: [readings]
      properties:
        readings:
          type: array
          items: {$ref: "#/components/schemas/Reading"}
    Reading:
      type: object
      required: [at, pulses]
      properties:
        at: {type: string, format: date-time}
        pulses: {type: integer}
    Store:
      type: object
      required: [parts]
      properties:
        parts:
          type: array
          items: {$ref: "#/components/schemas/Part"}
    Part:
      type: object
      required: [code, stock]
      properties:
        code: {type: string, maxLength: 40, pattern: "^[A-Z]{4,8}-[0-9]+$"}
        stock: {type: integer}
    Order:
      type: object
      required: [id, placed, price, readings]
      properties:
        id: {type: string}
        placed: {type: string, format: date-time}
        price: {type: number}
        comment: {type: string}
        readings:
          type: array
          items: {$ref: "#/components/schemas/Reading"}
