import importlib

import pytest

from support import tiny

SCHEMAS = """
Site:
  type: object
  properties:
    id: {type: string}
    parent: {$ref: '#/components/schemas/Site'}
Reading:
  type: object
  properties:
    value: {type: number}
    takenAt: {type: string, format: date-time}
    site: {$ref: '#/components/schemas/Site'}
    phases: {type: array, items: {type: integer}}
    state: {type: string, enum: [read, estimated]}
Page:
  type: object
  required: [readings]
  properties:
    region: {type: string}
    readings: {type: array, items: {$ref: '#/components/schemas/Reading'}}
"""
PATHS = """
/readings:
  get:
    operationId: listReadings
    responses:
      '200':
        description: ok
        content: {application/json: {schema: {$ref: '#/components/schemas/Page'}}}
"""


@pytest.fixture(scope="package")
def api(tmp_path_factory):
    """An API that has no hand-written code."""
    made = tiny.generate(tmp_path_factory.mktemp("rows"), tiny.openapi(SCHEMAS, PATHS))
    return importlib.import_module(f"{made.package.__name__}.api")
