# Section numbers are those of the SPP LEP/TROLIE API Data Exchange Guide, revision 1.0.
# Every target, and every component referred to but not added here, also exists in the TROLIE project's 1.1.0 bundle.
overlay: 1.0.0
info:
  title: SPP's Limit Exchange Portal (LEP)
  version: '1.0'
actions:
  # The resource filter has its earlier name (5.2.5.1, 5.3.1.1, 5.4.1).
  - target: $.components.parameters
    update:
      transmission-facility:
        name: transmission-facility
        in: query
        description: Keep to this one facility. SPP's guide uses it in place of `resource-id`.
        schema: {type: string, maxLength: 250, pattern: '^(.){0,250}$'}
  - target: $.paths['/limits/forecast-snapshot'].get
    update:
      parameters:
        - $ref: '#/components/parameters/transmission-facility'
  - target: $.paths['/limits/forecast-snapshot/{period}'].get
    update:
      parameters:
        - $ref: '#/components/parameters/transmission-facility'
  - target: $.paths['/limits/regional/forecast-snapshot'].get
    update:
      parameters:
        - $ref: '#/components/parameters/transmission-facility'
  - target: $.paths['/limits/realtime-snapshot'].get
    update:
      parameters:
        - $ref: '#/components/parameters/transmission-facility'
  - target: $.paths['/limits/regional/realtime-snapshot'].get
    update:
      parameters:
        - $ref: '#/components/parameters/transmission-facility'
  - target: $.paths['/seasonal-ratings/snapshot'].get
    update:
      parameters:
        - $ref: '#/components/parameters/transmission-facility'

  # A forecast status calls its source `forecast-provider`, and may lack `begins` (5.2.1.2, 5.2.2).
  - target: $.components.schemas['forecast-proposal-status'].properties.source
    update:
      x-aliases: [forecast-provider]
  # An overlay cannot take one string out of a list, so the list is dropped and written again.
  - target: $.components.schemas['forecast-proposal-status'].required
    remove: true
  - target: $.components.schemas['forecast-proposal-status']
    update:
      required:
        - source
        - incomplete-obligation-count
        - incomplete-obligations
        - invalid-proposal-count
        - proposal-validation-errors

  # Without `limit-type`, the slim media type carries a full snapshot that has no list of resources (5.2.5.2).
  - target: $.paths['/limits/forecast-snapshot'].get.responses['200'].content
    update:
      application/vnd.trolie.forecast-limits-snapshot-slim.v1+json:
        schema: {$ref: '#/components/schemas/forecast-limits-snapshot-elide-psr'}

  # The quota headers have their earlier names, the reset time reaches 3600 s, and 304 repeats the ETag (5.2.2, 5.5).
  - target: $.components.headers['X-RateLimit-Limit']
    update:
      x-aliases: [X-Rate-Limit-Limit]
  - target: $.components.headers['X-RateLimit-Remaining']
    update:
      x-aliases: [X-Rate-Limit-Remaining]
  - target: $.components.headers['X-RateLimit-Reset']
    update:
      x-aliases: [X-Rate-Limit-Reset]
      schema: {maximum: 3600}
  - target: $.components.responses['304'].headers
    update:
      ETag: {$ref: '#/components/headers/ETag'}

  # LEP keeps monitoring sets through an API of its own (5.1). Its GET and DELETE carry a body.
  - target: $
    update:
      tags:
        - name: LEP Monitoring Sets
          description: Monitoring sets as SPP's Limit Exchange Portal keeps them.
  - target: $.paths
    update:
      /lep-operations/monitoring-sets:
        get:
          operationId: getLepMonitoringSets
          tags: [LEP Monitoring Sets]
          summary: Read one of SPP's monitoring sets, or list them.
          description: >-
            Send an id in the body for one set, or `transmissionFacilitiesSize` for a listing. The reply is a list
            either way.
          security: [{oauth2-primary-flow: ['read:monitoring-sets']}]
          parameters:
            - name: transmissionFacilitiesSize
              in: query
              description: Required for a listing. Presumably the most facilities to show for each set.
              schema: {type: integer, format: int32}
          requestBody:
            description: The set to read; left out for a listing.
            required: false
            content:
              application/vnd.lep.monitoring-set.v1+json:
                schema: {$ref: '#/components/schemas/lep-monitoring-set-key'}
          responses:
            '200': {$ref: '#/components/responses/lep-monitoring-set-list'}
            '304': {$ref: '#/components/responses/304'}
            '400': {$ref: '#/components/responses/400-problem'}
            '401': {$ref: '#/components/responses/401-empty'}
            '403': {$ref: '#/components/responses/403-empty'}
            '404': {$ref: '#/components/responses/404-empty'}
            '406': {$ref: '#/components/responses/406-problem'}
            '410': {$ref: '#/components/responses/410-problem'}
            '429': {$ref: '#/components/responses/429-empty'}
            '500': {$ref: '#/components/responses/500-empty'}
            default: {$ref: '#/components/responses/500-empty'}
        post:
          operationId: createLepMonitoringSet
          tags: [LEP Monitoring Sets]
          summary: Create a monitoring set at SPP.
          description: The caller chooses the id. The reply may give the facilities as UUIDs instead of the names sent.
          security: [{oauth2-primary-flow: ['write:monitoring-sets']}]
          requestBody: {$ref: '#/components/requestBodies/lep-monitoring-set'}
          responses:
            '200': {$ref: '#/components/responses/lep-monitoring-set'}
            '201': {$ref: '#/components/responses/lep-monitoring-set'}
            '400': {$ref: '#/components/responses/400-problem'}
            '401': {$ref: '#/components/responses/401-empty'}
            '403': {$ref: '#/components/responses/403-empty'}
            '406': {$ref: '#/components/responses/406-problem'}
            '429': {$ref: '#/components/responses/429-empty'}
            '500': {$ref: '#/components/responses/500-empty'}
            default: {$ref: '#/components/responses/500-empty'}
        put:
          operationId: updateLepMonitoringSet
          tags: [LEP Monitoring Sets]
          summary: Replace a monitoring set at SPP.
          description: The id in the body picks the set. List every facility that it should hold.
          security: [{oauth2-primary-flow: ['write:monitoring-sets']}]
          requestBody: {$ref: '#/components/requestBodies/lep-monitoring-set'}
          responses:
            '200': {$ref: '#/components/responses/lep-monitoring-set'}
            '400': {$ref: '#/components/responses/400-problem'}
            '401': {$ref: '#/components/responses/401-empty'}
            '403': {$ref: '#/components/responses/403-empty'}
            '404': {$ref: '#/components/responses/404-empty'}
            '406': {$ref: '#/components/responses/406-problem'}
            '429': {$ref: '#/components/responses/429-empty'}
            '500': {$ref: '#/components/responses/500-empty'}
            default: {$ref: '#/components/responses/500-empty'}
        delete:
          operationId: deleteLepMonitoringSet
          tags: [LEP Monitoring Sets]
          summary: Delete a monitoring set at SPP.
          description: The id travels in the body.
          security: [{oauth2-primary-flow: ['write:monitoring-sets']}]
          requestBody:
            description: The set to delete.
            required: true
            content:
              application/vnd.lep.monitoring-set.v1+json:
                schema: {$ref: '#/components/schemas/lep-monitoring-set-key'}
          responses:
            '200': {$ref: '#/components/responses/204'}
            '204': {$ref: '#/components/responses/204'}
            '400': {$ref: '#/components/responses/400-problem'}
            '401': {$ref: '#/components/responses/401-empty'}
            '403': {$ref: '#/components/responses/403-empty'}
            '404': {$ref: '#/components/responses/404-empty'}
            '406': {$ref: '#/components/responses/406-problem'}
            '429': {$ref: '#/components/responses/429-empty'}
            '500': {$ref: '#/components/responses/500-empty'}
            default: {$ref: '#/components/responses/500-empty'}
  - target: $.components
    update:
      requestBodies:
        lep-monitoring-set:
          description: The set as it should be.
          required: true
          content:
            application/vnd.lep.monitoring-set.v1+json:
              schema: {$ref: '#/components/schemas/lep-monitoring-set'}
      responses:
        lep-monitoring-set:
          description: The set as stored.
          headers:
            X-RateLimit-Limit: {$ref: '#/components/headers/X-RateLimit-Limit'}
            X-RateLimit-Remaining: {$ref: '#/components/headers/X-RateLimit-Remaining'}
            X-RateLimit-Reset: {$ref: '#/components/headers/X-RateLimit-Reset'}
            ETag: {$ref: '#/components/headers/ETag'}
          content:
            application/vnd.lep.monitoring-set.v1+json:
              schema: {$ref: '#/components/schemas/lep-monitoring-set'}
        lep-monitoring-set-list:
          description: The sets found.
          headers:
            X-RateLimit-Limit: {$ref: '#/components/headers/X-RateLimit-Limit'}
            X-RateLimit-Remaining: {$ref: '#/components/headers/X-RateLimit-Remaining'}
            X-RateLimit-Reset: {$ref: '#/components/headers/X-RateLimit-Reset'}
            ETag: {$ref: '#/components/headers/ETag'}
          content:
            application/vnd.lep.monitoring-set.v1+json:
              schema: {$ref: '#/components/schemas/lep-monitoring-set-list'}
      schemas:
        lep-monitoring-set:
          type: object
          description: A stored group of facilities to filter queries by, as LEP creates and updates it.
          required: [id, transmission-facilities]
          properties:
            id: {type: string, description: Chosen by the caller; the value for a `monitoring-set` filter.}
            description: {type: string, description: What the set is for.}
            transmission-facilities-count: {type: integer, format: int32, description: How many members it has.}
            transmission-facilities:
              type: array
              description: The members by EMS key. A reply may give UUIDs instead.
              items: {type: string}
        lep-monitoring-set-key:
          type: object
          description: Picks one of LEP's monitoring sets.
          required: [id]
          properties:
            id: {type: string, description: As given when the set was created.}
        lep-monitoring-set-list:
          type: array
          description: The monitoring sets that LEP found.
          items: {$ref: '#/components/schemas/lep-monitoring-set-entry'}
        lep-monitoring-set-entry:
          type: object
          description: A monitoring set as LEP lists it.
          required: [name]
          properties:
            name: {type: string, description: The `id` that the set was created with.}
            description: {type: string, description: What the set is for.}
            transmission-facilities-count: {type: integer, format: int32, description: How many members it has.}
            transmission-facilities:
              type: array
              description: The members by EMS key.
              items: {type: string}
