# One small document per construct, each with a schema called R. Each `valid` value must pass a JSON
# Schema validator, be read strictly, and be written back the same. Each `invalid` one must be
# refused by the validator and by strict reading. `classes` are those of the valid values.

discriminator:
  schemas:
    R:
      oneOf: [{$ref: '#/components/schemas/Line'}, {$ref: '#/components/schemas/Cable'}]
      discriminator: {propertyName: kind, mapping: {line: '#/components/schemas/Line', cable: Cable}}
    Line: {type: object, required: [kind], properties: {kind: {const: line}, km: {type: integer}}}
    Cable: {type: object, required: [kind], properties: {kind: {const: cable}, km: {type: integer}}}
  valid: ['{"kind": "cable", "km": 1}', '{"kind": "line"}']
  classes: [Cable, Line]
  invalid: ['{"kind": "pipe"}', '{"km": 1}']

discriminator_on_a_base:
  version: 3.0.3
  schemas:
    R: {type: object, required: [kind], properties: {kind: {type: string}}, discriminator: {propertyName: kind}}
    Line: {allOf: [{$ref: '#/components/schemas/R'}, {properties: {km: {type: integer}}}]}
    Cable: {allOf: [{$ref: '#/components/schemas/R'}, {properties: {depth: {type: number}}}]}
  valid: ['{"kind": "Cable", "depth": 1.50}', '{"kind": "R"}']
  classes: [Cable, RBase]
  invalid: ['{}']

options_that_extend_their_union:
  schemas:
    R:
      type: object
      required: [kind]
      properties: {kind: {type: string}}
      oneOf: [{$ref: '#/components/schemas/Line'}, {$ref: '#/components/schemas/Cable'}]
      discriminator: {propertyName: kind}
    Line: {allOf: [{$ref: '#/components/schemas/R'}, {properties: {km: {type: integer}}}]}
    Cable: {allOf: [{$ref: '#/components/schemas/R'}, {properties: {depth: {type: number}}}]}
  # A plain validator follows this in circles.
  also_read: ['{"kind": "Line", "km": 1}']
  classes: [Line]

one_of_by_constant:
  schemas:
    R:
      oneOf:
        - {type: object, required: [t, v], properties: {t: {const: a}, v: {type: integer}}}
        - {type: object, required: [t, v], properties: {t: {const: b}, v: {type: string}}}
  valid: ['{"t": "b", "v": "x"}', '{"t": "a", "v": 1}']
  classes: [RB, RA]
  invalid: ['{"t": "a", "v": "x"}', '{"t": "c", "v": 1}']

one_of_required_members:
  schemas:
    R:
      type: object
      properties: {id: {type: string}, mw: {type: number}, mva: {type: number}}
      oneOf: [{required: [mw]}, {required: [mva]}]
  valid: ['{"id": "a", "mva": 1}']
  classes: [RMva]
  invalid: ['{"id": "a"}', '{"mw": 1, "mva": 1}']

any_of:
  schemas:
    R:
      anyOf:
        - {type: object, properties: {a: {type: integer}}, required: [a]}
        - {type: object, properties: {b: {type: integer}}, required: [b]}
        - {type: array, items: {type: string}}
        - {type: string, format: date}
        - {type: string, maxLength: 1}
        - {type: 'null'}
  valid: ['{"a": 1, "b": 2}', '{"b": 2}', '["x"]', '"2026-01-01"', '"x"', 'null']
  classes: [RA, RB, list, date, str, NoneType]
  invalid: ['{}', '1', '[1]', '"xx"']

several_types:
  schemas:
    R: {type: object, properties: {id: {type: [string, integer, boolean, 'null'], minimum: 1}}}
  valid: ['{"id": "1"}', '{"id": 1}', '{"id": true}', '{"id": null}', '{}']
  invalid: ['{"id": 0}', '{"id": 1.5}']

maps:
  schemas:
    R:
      type: object
      properties:
        by-node: {type: object, additionalProperties: {type: array, items: {type: number}}, maxProperties: 1}
        free: {type: object}
        anything: {}
      additionalProperties: {type: integer}
  valid: ['{"by-node": {"a": [1.10]}, "free": {"x": [null, 0.10]}, "anything": null, "other": 1}']
  invalid: ['{"other": "x"}', '{"by-node": {"a": [], "b": []}}', '{"free": []}']

nullable:
  version: 3.0.3
  schemas:
    R:
      type: object
      required: [a]
      properties:
        a: {type: integer, nullable: true}
        b: {$ref: '#/components/schemas/Maybe'}
        c: {type: array, items: {type: string, nullable: true}}
        d: {type: string}
    Maybe: {type: object, nullable: true, properties: {x: {type: integer}}}
  valid: ['{"a": null, "b": null, "c": [null, ""]}', '{"a": 0, "b": {"x": 1}}']
  invalid: ['{}', '{"a": 1, "d": null}']

bounds_in_30:
  version: 3.0.3
  schemas:
    R: {type: number, minimum: 0.1, exclusiveMinimum: true, maximum: 2, multipleOf: 0.25}
  valid: ['0.25', '2.00']
  invalid: ['0', '2.25', '0.3', 'true', '"1"']

bounds_in_31:
  schemas:
    R:
      type: array
      uniqueItems: true
      minItems: 1
      items: {type: integer, format: int32, exclusiveMinimum: 0.5}
  valid: ['[1, 2147483647]']
  invalid: ['[]', '[0]', '[1, 1]', '[1.5]']

enums:
  schemas:
    R:
      type: object
      properties:
        n: {enum: [15, 30]}
        mixed: {enum: [auto, 1, null]}
        documented: {oneOf: [{const: A, description: First.}, {const: B}]}
        flag: {const: true}
  valid: ['{"n": 30, "mixed": "auto", "documented": "B", "flag": true}', '{"mixed": null}', '{"mixed": 1}']
  invalid: ['{"n": 20}', '{"mixed": 2}', '{"documented": "C"}', '{"flag": false}']

texts:
  schemas:
    R:
      type: object
      properties:
        code: {type: string, pattern: '^\d{2}[^\]x]$', maxLength: 3}
        inside: {type: string, pattern: 'b+'}
        data: {type: string, contentEncoding: base64}
        at: {type: string, format: date-time}
        clock: {type: string, format: time}
  valid: ['{"code": "12😀", "inside": "abc", "data": "AP8=", "at": "2026-01-01T00:00:00.10+00:00", "clock": "12:00:00.123456789Z"}']
  invalid: ['{"code": "12]"}', '{"inside": "a"}', '{"at": "2026-01-01T00:00:00"}', '{"at": "2026-02-30T00:00:00Z"}']

all_of_narrows:
  schemas:
    Base: {type: object, properties: {n: {type: number, minimum: 0}, side: {enum: [up, down]}}}
    R: {allOf: [{$ref: '#/components/schemas/Base'}, {required: [n], properties: {n: {type: integer, maximum: 9}}}]}
  valid: ['{"n": 9, "side": "up"}']
  invalid: ['{"n": -1}', '{"n": 10}', '{"n": 0.5}', '{}']

recursion:
  schemas:
    R:
      type: object
      properties:
        parts: {type: array, items: {$ref: '#/components/schemas/Part'}}
        parent: {anyOf: [{$ref: '#/components/schemas/R'}, {type: 'null'}]}
    Part: {oneOf: [{$ref: '#/components/schemas/R'}, {type: string}]}
  valid: ['{"parts": [{"parts": ["x"], "parent": null}], "parent": {}}']
  invalid: ['{"parts": [1]}']

names_that_python_has:
  schemas:
    R:
      type: object
      properties:
        dict: {type: object}
        value: {type: string}
        data: {type: string}
        at: {type: string}
        int: {type: integer, default: 1}
        '': {type: string}
        '1st': {type: string}
        a-b: {type: string}
        a_b: {type: integer}
        $ref: {type: string}
        example: {type: string}
        not: {type: string}
        models: {$ref: '#/components/schemas/Literal'}
    Literal: {type: object, properties: {time: {type: string, format: time}}}
  valid: ['{"dict": {}, "value": "", "data": "", "at": "", "int": 1, "": "e", "1st": "", "a-b": "", "a_b": 1, "$ref": "r", "example": "x", "not": "", "models": {}}']
  invalid: ['{"a_b": ""}', '{"example": 1}', '{"$ref": 1}']

what_allows_almost_nothing:
  schemas:
    R:
      type: object
      properties:
        gap: {$ref: '#/components/schemas/Gap'}
        empty: {type: array, items: false}
        sealed: {unevaluatedProperties: false}
    Gap: {oneOf: [{type: 'null'}]}
  valid: ['{"gap": null, "empty": [], "sealed": {}}']
  invalid: ['{"gap": 5}', '{"empty": [1]}', '{"sealed": {"a": 1}}']

additional_properties_beside_all_of:
  schemas:
    R:
      allOf: [{type: object, properties: {level: {type: number}}}]
      properties: {flow: {type: number}}
      additionalProperties: {type: integer, maximum: 9}
  valid: ['{"level": 9, "flow": 10.5, "other": 1}']
  invalid: ['{"level": 10}', '{"level": 0.5}', '{"other": 10}']

additional_properties_that_rule_a_member_out:
  schemas:
    R:
      allOf: [{type: object, properties: {level: {type: number}}}]
      additionalProperties: {type: boolean}
  valid: ['{"other": true}']
  invalid: ['{"level": 1}', '{"level": true}']

any_of_evaluates_each_option:
  schemas:
    R:
      type: object
      anyOf:
        - {type: object, required: [level], properties: {level: {type: number}}}
        - {type: object, required: [flow], properties: {flow: {type: number}}}
      unevaluatedProperties: false
  valid: ['{"level": 1, "flow": 2}', '{"flow": 2}']
  classes: [RLevel, RFlow]
  invalid: ['{"level": 1, "other": 2}', '{"level": 1, "flow": "x"}', '{}']

ref_siblings_in_30:
  version: 3.0.3
  schemas:
    R: {type: object, properties: {site: {$ref: '#/components/schemas/Site', type: array, maxLength: 1}}}
    Site: {type: string}
  also_read: ['{"site": "long"}']
  classes: [R]
