# The first media type of each content map is the client's default.
# Closed objects spell out all their members: `allOf` cannot extend one.
openapi: '3.0.3'
info:
  title: TROLIE
  version: '1.1.0'
  description: >-
    Transmission owners send ratings for their facilities (proposals) to a grid operator, and read back the limits that
    it operates to (snapshots). This is gridwire's own statement of the TROLIE 1.1.0 wire format; it is not published or
    endorsed by the TROLIE project.
tags:
  - name: Forecasting
    description: Ratings and limits for the coming days, renewed every hour.
  - name: Real-Time
    description: Ratings and limits for the present.
  - name: Seasonal
    description: Static ratings that hold for months, and stand in when no better rating is at hand.
  - name: Seasonal Overrides
    description: Static ratings that replace a seasonal rating for a time.
  - name: Temporary AAR Exceptions
    description: Static ratings that replace an ambient-adjusted rating for a time.
  - name: Monitoring Sets
    description: Stored groups of resources to filter queries by.

paths:
  /limits/forecast-snapshot:
    get:
      operationId: getLimitsForecastSnapshot
      tags: [Forecasting]
      summary: Read the current forecast limits.
      description: >-
        These are the outcome of the latest clearing, usually for 240 hours. The accepted media type picks the plain,
        detailed or slim form.
      security: [{oauth2-primary-flow: ['read:operating-snapshot']}]
      parameters:
        - $ref: '#/components/parameters/offset-period-start'
        - $ref: '#/components/parameters/period-end'
        - $ref: '#/components/parameters/monitoring-set'
        - $ref: '#/components/parameters/resource-id'
        - $ref: '#/components/parameters/static-only'
        - $ref: '#/components/parameters/temporal-resolution'
      responses:
        # The same as the `forecast-snapshot` response, written out because spp.overlay.yaml adds to it here.
        '200':
          description: The forecast limits, in the form asked for.
          headers:
            X-RateLimit-Limit: {$ref: '#/components/headers/X-RateLimit-Limit'}
            X-RateLimit-Remaining: {$ref: '#/components/headers/X-RateLimit-Remaining'}
            X-RateLimit-Reset: {$ref: '#/components/headers/X-RateLimit-Reset'}
            ETag: {$ref: '#/components/headers/ETag'}
          content:
            application/vnd.trolie.forecast-limits-snapshot.v1+json:
              schema: {$ref: '#/components/schemas/forecast-limits-snapshot'}
            application/vnd.trolie.forecast-limits-snapshot.v1+json; include-psr-header=false:
              schema: {$ref: '#/components/schemas/forecast-limits-snapshot-elide-psr'}
            application/vnd.trolie.forecast-limits-detailed-snapshot.v1+json:
              schema: {$ref: '#/components/schemas/forecast-limits-detailed-snapshot'}
            application/vnd.trolie.forecast-limits-detailed-snapshot.v1+json; include-psr-header=false:
              schema: {$ref: '#/components/schemas/forecast-limits-detailed-snapshot-elide-psr'}
            application/vnd.trolie.forecast-limits-snapshot-slim.v1+json; limit-type=apparent-power:
              schema: {$ref: '#/components/schemas/forecast-limits-snapshot-slim'}
            application/vnd.trolie.forecast-limits-snapshot-slim.v1+json; limit-type=apparent-power; inputs-used=true:
              schema: {$ref: '#/components/schemas/forecast-limits-snapshot-slim-inputs-used'}
        '304': {$ref: '#/components/responses/304'}
        '400': {$ref: '#/components/responses/400-problem'}
        '401': {$ref: '#/components/responses/401-empty'}
        '403': {$ref: '#/components/responses/403-empty'}
        '404': {$ref: '#/components/responses/404-empty'}
        '406': {$ref: '#/components/responses/406-snapshot'}
        '422': {$ref: '#/components/responses/422-resolution'}
        '429': {$ref: '#/components/responses/429-empty'}
        '500': {$ref: '#/components/responses/500-empty'}
        default: {$ref: '#/components/responses/500-empty'}

  /limits/forecast-snapshot/{period}:
    get:
      operationId: getHistoricalLimitsForecastSnapshot
      tags: [Forecasting]
      summary: Read the forecast limits as they stood at a given period.
      description: The forms and filters are those of the current snapshot.
      security: [{oauth2-primary-flow: ['read:operating-snapshot']}]
      parameters:
        - $ref: '#/components/parameters/period'
        - $ref: '#/components/parameters/offset-period-start'
        - $ref: '#/components/parameters/period-end'
        - $ref: '#/components/parameters/monitoring-set'
        - $ref: '#/components/parameters/resource-id'
        - $ref: '#/components/parameters/static-only'
        - $ref: '#/components/parameters/temporal-resolution'
      responses:
        '200': {$ref: '#/components/responses/forecast-snapshot'}
        '304': {$ref: '#/components/responses/304'}
        '400': {$ref: '#/components/responses/400-problem'}
        '401': {$ref: '#/components/responses/401-empty'}
        '403': {$ref: '#/components/responses/403-empty'}
        '404': {$ref: '#/components/responses/404-empty'}
        '406': {$ref: '#/components/responses/406-snapshot'}
        '410': {$ref: '#/components/responses/410-problem'}
        '422': {$ref: '#/components/responses/422-resolution'}
        '429': {$ref: '#/components/responses/429-empty'}
        '500': {$ref: '#/components/responses/500-empty'}
        default: {$ref: '#/components/responses/500-empty'}

  /limits/regional/forecast-snapshot:
    get:
      operationId: getRegionalLimitsForecastSnapshot
      tags: [Forecasting]
      summary: Read the forecast limits of the operator's own region.
      description: >-
        They leave out the neighbours' limits, and serve reliability coordinators in reconciling shared facilities.
      security: [{oauth2-primary-flow: ['read:regional-operating-snapshot']}]
      parameters:
        - $ref: '#/components/parameters/offset-period-start'
        - $ref: '#/components/parameters/period-end'
        - $ref: '#/components/parameters/monitoring-set'
        - $ref: '#/components/parameters/resource-id'
        - $ref: '#/components/parameters/static-only'
        - $ref: '#/components/parameters/temporal-resolution'
      responses:
        '200': {$ref: '#/components/responses/forecast-snapshot'}
        '304': {$ref: '#/components/responses/304'}
        '400': {$ref: '#/components/responses/400-problem'}
        '401': {$ref: '#/components/responses/401-empty'}
        '403': {$ref: '#/components/responses/403-empty'}
        '404': {$ref: '#/components/responses/404-empty'}
        '406': {$ref: '#/components/responses/406-snapshot'}
        '422': {$ref: '#/components/responses/422-resolution'}
        '429': {$ref: '#/components/responses/429-empty'}
        '500': {$ref: '#/components/responses/500-empty'}
        default: {$ref: '#/components/responses/500-empty'}
    post:
      operationId: postRegionalLimitsForecastSnapshot
      tags: [Forecasting]
      summary: Send a neighbouring region's forecast limits.
      description: >-
        For a reliability coordinator that pushes its limits instead of serving them. The body is a forecast proposal.
      security: [{oauth2-primary-flow: ['write:regional-operating-snapshot']}]
      requestBody: {$ref: '#/components/requestBodies/forecast-proposal'}
      responses:
        '202': {$ref: '#/components/responses/forecast-status'}
        '400': {$ref: '#/components/responses/400-problem'}
        '401': {$ref: '#/components/responses/401-empty'}
        '403': {$ref: '#/components/responses/403-empty'}
        '406': {$ref: '#/components/responses/406-problem'}
        '409': {$ref: '#/components/responses/409-problem'}
        '413': {$ref: '#/components/responses/413-empty'}
        '415': {$ref: '#/components/responses/415-problem'}
        '422': {$ref: '#/components/responses/422-problem'}
        '429': {$ref: '#/components/responses/429-empty'}
        '500': {$ref: '#/components/responses/500-empty'}
        default: {$ref: '#/components/responses/500-empty'}

  /rating-proposals/forecast:
    get:
      operationId: getRatingForecastProposalStatus
      tags: [Forecasting]
      summary: Read the status of the caller's forecast proposal.
      description: A monitor can learn from it what a submission would report, without submitting.
      security: [{oauth2-primary-flow: ['read:forecast-proposals']}]
      responses:
        '200': {$ref: '#/components/responses/forecast-status'}
        '304': {$ref: '#/components/responses/304'}
        '400': {$ref: '#/components/responses/400-problem'}
        '401': {$ref: '#/components/responses/401-empty'}
        '403': {$ref: '#/components/responses/403-empty'}
        '406': {$ref: '#/components/responses/406-problem'}
        '429': {$ref: '#/components/responses/429-empty'}
        '500': {$ref: '#/components/responses/500-empty'}
        default: {$ref: '#/components/responses/500-empty'}
    patch:
      operationId: patchRatingForecastProposal
      tags: [Forecasting]
      summary: Submit forecast ratings.
      description: >-
        A submission may be split by resource, never by time. A late one gets 409. An invalid resource does not fail the
        request unless all are invalid, so check the reply's counts.
      security: [{oauth2-primary-flow: ['write:forecast-proposals']}]
      requestBody: {$ref: '#/components/requestBodies/forecast-proposal'}
      responses:
        '202': {$ref: '#/components/responses/forecast-status'}
        '400': {$ref: '#/components/responses/400-problem'}
        '401': {$ref: '#/components/responses/401-empty'}
        '403': {$ref: '#/components/responses/403-empty'}
        '406': {$ref: '#/components/responses/406-problem'}
        '409': {$ref: '#/components/responses/409-problem'}
        '413': {$ref: '#/components/responses/413-empty'}
        '415': {$ref: '#/components/responses/415-problem'}
        '422': {$ref: '#/components/responses/422-problem'}
        '429': {$ref: '#/components/responses/429-empty'}
        '500': {$ref: '#/components/responses/500-empty'}
        default: {$ref: '#/components/responses/500-empty'}

  /limits/realtime-snapshot:
    get:
      operationId: getRealTimeLimits
      tags: [Real-Time]
      summary: Read the limits in use now.
      description: The accepted media type picks the plain, detailed or slim form.
      security: [{oauth2-primary-flow: ['read:operating-snapshot']}]
      parameters:
        - $ref: '#/components/parameters/monitoring-set'
        - $ref: '#/components/parameters/resource-id'
      responses:
        '200': {$ref: '#/components/responses/realtime-snapshot'}
        '304': {$ref: '#/components/responses/304'}
        '400': {$ref: '#/components/responses/400-problem'}
        '401': {$ref: '#/components/responses/401-empty'}
        '403': {$ref: '#/components/responses/403-empty'}
        '404': {$ref: '#/components/responses/404-empty'}
        '406': {$ref: '#/components/responses/406-snapshot'}
        '429': {$ref: '#/components/responses/429-empty'}
        '500': {$ref: '#/components/responses/500-empty'}
        default: {$ref: '#/components/responses/500-empty'}

  /limits/regional/realtime-snapshot:
    get:
      operationId: getRegionalRealTimeLimits
      tags: [Real-Time]
      summary: Read the real-time limits of the operator's own region.
      description: >-
        They leave out the neighbours' limits, and serve reliability coordinators in reconciling shared facilities.
      security: [{oauth2-primary-flow: ['read:operating-snapshot']}]
      parameters:
        - $ref: '#/components/parameters/monitoring-set'
        - $ref: '#/components/parameters/resource-id'
      responses:
        '200': {$ref: '#/components/responses/realtime-snapshot'}
        '304': {$ref: '#/components/responses/304'}
        '400': {$ref: '#/components/responses/400-problem'}
        '401': {$ref: '#/components/responses/401-empty'}
        '403': {$ref: '#/components/responses/403-empty'}
        '404': {$ref: '#/components/responses/404-empty'}
        '406': {$ref: '#/components/responses/406-snapshot'}
        '429': {$ref: '#/components/responses/429-empty'}
        '500': {$ref: '#/components/responses/500-empty'}
        default: {$ref: '#/components/responses/500-empty'}

  /rating-proposals/realtime:
    get:
      operationId: getRealTimeProposalStatus
      tags: [Real-Time]
      summary: Read the status of the caller's real-time ratings.
      description: A rating that has gone stale counts as missing.
      security: [{oauth2-primary-flow: ['read:realtime-proposals']}]
      responses:
        '200': {$ref: '#/components/responses/realtime-status'}
        '304': {$ref: '#/components/responses/304'}
        '400': {$ref: '#/components/responses/400-problem'}
        '401': {$ref: '#/components/responses/401-empty'}
        '403': {$ref: '#/components/responses/403-empty'}
        '406': {$ref: '#/components/responses/406-problem'}
        '429': {$ref: '#/components/responses/429-empty'}
        '500': {$ref: '#/components/responses/500-empty'}
        default: {$ref: '#/components/responses/500-empty'}
    post:
      operationId: postRealTimeProposal
      tags: [Real-Time]
      summary: Submit real-time ratings.
      description: >-
        Any subset of the caller's resources may be sent, at any time. Not every operator takes these; SPP does not.
      security: [{oauth2-primary-flow: ['write:realtime-proposals']}]
      requestBody:
        description: The ratings, in full or slim form.
        required: true
        content:
          application/vnd.trolie.rating-realtime-proposal.v1+json:
            schema: {$ref: '#/components/schemas/realtime-proposal'}
          application/vnd.trolie.rating-realtime-proposal-slim.v1+json; limit-type=apparent-power:
            schema: {$ref: '#/components/schemas/realtime-proposal-slim'}
      responses:
        '202': {$ref: '#/components/responses/realtime-status'}
        '400': {$ref: '#/components/responses/400-problem'}
        '401': {$ref: '#/components/responses/401-empty'}
        '403': {$ref: '#/components/responses/403-empty'}
        '406': {$ref: '#/components/responses/406-problem'}
        '413': {$ref: '#/components/responses/413-empty'}
        '415': {$ref: '#/components/responses/415-problem'}
        '422': {$ref: '#/components/responses/422-problem'}
        '429': {$ref: '#/components/responses/429-empty'}
        '500': {$ref: '#/components/responses/500-empty'}
        default: {$ref: '#/components/responses/500-empty'}

  /seasonal-ratings/snapshot:
    get:
      operationId: getSeasonalRatingsSnapshot
      tags: [Seasonal]
      summary: Read the seasonal ratings in use.
      description: The accepted media type picks the plain or detailed form. There is no slim one.
      security: [{oauth2-primary-flow: ['read:operating-snapshot']}]
      parameters:
        - $ref: '#/components/parameters/monitoring-set'
        - $ref: '#/components/parameters/resource-id'
      responses:
        '200':
          description: The seasonal ratings, in the form asked for.
          headers:
            X-RateLimit-Limit: {$ref: '#/components/headers/X-RateLimit-Limit'}
            X-RateLimit-Remaining: {$ref: '#/components/headers/X-RateLimit-Remaining'}
            X-RateLimit-Reset: {$ref: '#/components/headers/X-RateLimit-Reset'}
            ETag: {$ref: '#/components/headers/ETag'}
          content:
            application/vnd.trolie.seasonal-rating-snapshot.v1+json:
              schema: {$ref: '#/components/schemas/seasonal-ratings-snapshot'}
            application/vnd.trolie.seasonal-rating-snapshot-detailed.v1+json:
              schema: {$ref: '#/components/schemas/seasonal-ratings-snapshot-detailed'}
            application/vnd.trolie.seasonal-rating-snapshot-detailed.v1+json; include-psr-header=false:
              schema: {$ref: '#/components/schemas/seasonal-ratings-snapshot-detailed-elide-psr'}
        '304': {$ref: '#/components/responses/304'}
        '400': {$ref: '#/components/responses/400-problem'}
        '401': {$ref: '#/components/responses/401-empty'}
        '403': {$ref: '#/components/responses/403-empty'}
        '404': {$ref: '#/components/responses/404-empty'}
        '406': {$ref: '#/components/responses/406-snapshot'}
        '429': {$ref: '#/components/responses/429-empty'}
        '500': {$ref: '#/components/responses/500-empty'}
        default: {$ref: '#/components/responses/500-empty'}

  /rating-proposals/seasonal:
    get:
      operationId: getSeasonalRatingProposalStatus
      tags: [Seasonal]
      summary: Read the status of the caller's seasonal proposal.
      description: It names the resources and seasons that still lack ratings.
      security: [{oauth2-primary-flow: ['read:seasonal-proposals']}]
      responses:
        '200': {$ref: '#/components/responses/seasonal-status'}
        '304': {$ref: '#/components/responses/304'}
        '400': {$ref: '#/components/responses/400-problem'}
        '401': {$ref: '#/components/responses/401-empty'}
        '403': {$ref: '#/components/responses/403-empty'}
        '406': {$ref: '#/components/responses/406-problem'}
        '429': {$ref: '#/components/responses/429-empty'}
        '500': {$ref: '#/components/responses/500-empty'}
        default: {$ref: '#/components/responses/500-empty'}
    patch:
      operationId: patchSeasonalRatingsProposal
      tags: [Seasonal]
      summary: Submit seasonal ratings.
      description: >-
        Some or all of the caller's resources may be sent. A clash with the operator's schedule of seasons gets 409.
      security: [{oauth2-primary-flow: ['write:seasonal-proposals']}]
      requestBody:
        description: The ratings, in full or slim form.
        required: true
        content:
          application/vnd.trolie.seasonal-ratings-proposal.v1+json:
            schema: {$ref: '#/components/schemas/seasonal-ratings-proposal'}
          application/vnd.trolie.seasonal-ratings-proposal-slim.v1+json; limit-type=apparent-power:
            schema: {$ref: '#/components/schemas/seasonal-ratings-proposal-slim'}
      responses:
        '202': {$ref: '#/components/responses/seasonal-status'}
        '400': {$ref: '#/components/responses/400-problem'}
        '401': {$ref: '#/components/responses/401-empty'}
        '403': {$ref: '#/components/responses/403-empty'}
        '406': {$ref: '#/components/responses/406-problem'}
        '409': {$ref: '#/components/responses/409-problem'}
        '413': {$ref: '#/components/responses/413-empty'}
        '415': {$ref: '#/components/responses/415-problem'}
        '422': {$ref: '#/components/responses/422-problem'}
        '429': {$ref: '#/components/responses/429-empty'}
        '500': {$ref: '#/components/responses/500-empty'}
        default: {$ref: '#/components/responses/500-empty'}

  /seasonal-overrides:
    get:
      operationId: getSeasonalOverrides
      tags: [Seasonal Overrides]
      summary: Search for seasonal overrides.
      description: One matches if it is in effect during any part of the interval.
      security: [{oauth2-primary-flow: ['read:seasonal-overrides']}]
      parameters:
        - $ref: '#/components/parameters/period-start'
        - $ref: '#/components/parameters/period-end'
        - $ref: '#/components/parameters/monitoring-set'
        - $ref: '#/components/parameters/segment'
      responses:
        '200':
          description: The matches.
          headers:
            X-RateLimit-Limit: {$ref: '#/components/headers/X-RateLimit-Limit'}
            X-RateLimit-Remaining: {$ref: '#/components/headers/X-RateLimit-Remaining'}
            X-RateLimit-Reset: {$ref: '#/components/headers/X-RateLimit-Reset'}
            ETag: {$ref: '#/components/headers/ETag'}
          content:
            application/vnd.trolie.seasonal-override-set.v1+json:
              schema: {$ref: '#/components/schemas/seasonal-override-set'}
        '304': {$ref: '#/components/responses/304'}
        '400': {$ref: '#/components/responses/400-problem'}
        '401': {$ref: '#/components/responses/401-empty'}
        '403': {$ref: '#/components/responses/403-empty'}
        '404': {$ref: '#/components/responses/404-empty'}
        '406': {$ref: '#/components/responses/406-problem'}
        '429': {$ref: '#/components/responses/429-empty'}
        '500': {$ref: '#/components/responses/500-empty'}
        default: {$ref: '#/components/responses/500-empty'}
    post:
      operationId: createSeasonalOverride
      tags: [Seasonal Overrides]
      summary: Create a seasonal override.
      description: The reply carries the id that the server gave it.
      security: [{oauth2-primary-flow: ['write:seasonal-overrides']}]
      requestBody:
        description: The new override.
        required: true
        content:
          application/vnd.trolie.seasonal-override.v1+json:
            schema: {$ref: '#/components/schemas/seasonal-override-request'}
      responses:
        '201':
          description: The override as stored.
          headers:
            X-RateLimit-Limit: {$ref: '#/components/headers/X-RateLimit-Limit'}
            X-RateLimit-Remaining: {$ref: '#/components/headers/X-RateLimit-Remaining'}
            X-RateLimit-Reset: {$ref: '#/components/headers/X-RateLimit-Reset'}
            ETag: {$ref: '#/components/headers/ETag'}
            Location: {$ref: '#/components/headers/Location'}
          content:
            application/vnd.trolie.seasonal-override.v1+json:
              schema: {$ref: '#/components/schemas/seasonal-override'}
        '400': {$ref: '#/components/responses/400-problem'}
        '401': {$ref: '#/components/responses/401-empty'}
        '403': {$ref: '#/components/responses/403-empty'}
        '404': {$ref: '#/components/responses/404-empty'}
        '406': {$ref: '#/components/responses/406-problem'}
        '413': {$ref: '#/components/responses/413-empty'}
        '415': {$ref: '#/components/responses/415-problem'}
        '422': {$ref: '#/components/responses/422-problem'}
        '429': {$ref: '#/components/responses/429-empty'}
        '500': {$ref: '#/components/responses/500-empty'}
        default: {$ref: '#/components/responses/500-empty'}

  /seasonal-overrides/{id}:
    get:
      operationId: getSeasonalOverride
      tags: [Seasonal Overrides]
      summary: Read one seasonal override.
      description: A deleted or archived one may get 410 instead of 404.
      security: [{oauth2-primary-flow: ['read:seasonal-overrides']}]
      parameters:
        - $ref: '#/components/parameters/id'
      responses:
        '200':
          description: The override.
          headers:
            X-RateLimit-Limit: {$ref: '#/components/headers/X-RateLimit-Limit'}
            X-RateLimit-Remaining: {$ref: '#/components/headers/X-RateLimit-Remaining'}
            X-RateLimit-Reset: {$ref: '#/components/headers/X-RateLimit-Reset'}
            ETag: {$ref: '#/components/headers/ETag'}
          content:
            application/vnd.trolie.seasonal-override.v1+json:
              schema: {$ref: '#/components/schemas/seasonal-override'}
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
    put:
      operationId: updateSeasonalOverride
      tags: [Seasonal Overrides]
      summary: Replace a seasonal override.
      description: Send the whole record, not just what changed.
      security: [{oauth2-primary-flow: ['write:seasonal-overrides']}]
      parameters:
        - $ref: '#/components/parameters/id'
      requestBody:
        description: The override as it should be.
        required: true
        content:
          application/vnd.trolie.seasonal-override.v1+json:
            schema: {$ref: '#/components/schemas/seasonal-override'}
      responses:
        '204': {$ref: '#/components/responses/204'}
        '400': {$ref: '#/components/responses/400-problem'}
        '401': {$ref: '#/components/responses/401-empty'}
        '403': {$ref: '#/components/responses/403-empty'}
        '404': {$ref: '#/components/responses/404-empty'}
        '406': {$ref: '#/components/responses/406-problem'}
        '413': {$ref: '#/components/responses/413-empty'}
        '415': {$ref: '#/components/responses/415-problem'}
        '422': {$ref: '#/components/responses/422-problem'}
        '429': {$ref: '#/components/responses/429-empty'}
        '500': {$ref: '#/components/responses/500-empty'}
        default: {$ref: '#/components/responses/500-empty'}
    delete:
      operationId: deleteSeasonalOverride
      tags: [Seasonal Overrides]
      summary: Delete a seasonal override.
      description: One that has already been used in operations stays on record, and the reply is 409.
      security: [{oauth2-primary-flow: ['write:seasonal-overrides']}]
      parameters:
        - $ref: '#/components/parameters/id'
      responses:
        '204': {$ref: '#/components/responses/204'}
        '400': {$ref: '#/components/responses/400-problem'}
        '401': {$ref: '#/components/responses/401-empty'}
        '403': {$ref: '#/components/responses/403-empty'}
        '404': {$ref: '#/components/responses/404-empty'}
        '409': {$ref: '#/components/responses/409-problem'}
        '429': {$ref: '#/components/responses/429-empty'}
        '500': {$ref: '#/components/responses/500-empty'}
        default: {$ref: '#/components/responses/500-empty'}

  /temporary-aar-exceptions:
    get:
      operationId: getTemporaryAARExceptions
      tags: [Temporary AAR Exceptions]
      summary: Search for temporary AAR exceptions.
      description: One matches if it is in effect during any part of the interval.
      security: [{oauth2-primary-flow: ['read:temporary-aar-exceptions']}]
      parameters:
        - $ref: '#/components/parameters/period-start'
        - $ref: '#/components/parameters/period-end'
        - $ref: '#/components/parameters/monitoring-set'
        - $ref: '#/components/parameters/segment'
      responses:
        '200':
          description: The matches.
          headers:
            X-RateLimit-Limit: {$ref: '#/components/headers/X-RateLimit-Limit'}
            X-RateLimit-Remaining: {$ref: '#/components/headers/X-RateLimit-Remaining'}
            X-RateLimit-Reset: {$ref: '#/components/headers/X-RateLimit-Reset'}
            ETag: {$ref: '#/components/headers/ETag'}
          content:
            application/vnd.trolie.temporary-aar-exception-set.v1+json:
              schema: {$ref: '#/components/schemas/temporary-aar-exception-set'}
        '304': {$ref: '#/components/responses/304'}
        '400': {$ref: '#/components/responses/400-problem'}
        '401': {$ref: '#/components/responses/401-empty'}
        '403': {$ref: '#/components/responses/403-empty'}
        '404': {$ref: '#/components/responses/404-empty'}
        '406': {$ref: '#/components/responses/406-problem'}
        '429': {$ref: '#/components/responses/429-empty'}
        '500': {$ref: '#/components/responses/500-empty'}
        default: {$ref: '#/components/responses/500-empty'}
    post:
      operationId: createTemporaryAARException
      tags: [Temporary AAR Exceptions]
      summary: Create a temporary AAR exception.
      description: The reply carries the id that the server gave it.
      security: [{oauth2-primary-flow: ['write:temporary-aar-exceptions']}]
      requestBody:
        description: The new exception.
        required: true
        content:
          application/vnd.trolie.temporary-aar-exception.v1+json:
            schema: {$ref: '#/components/schemas/temporary-aar-exception-request'}
      responses:
        '201':
          description: The exception as stored.
          headers:
            X-RateLimit-Limit: {$ref: '#/components/headers/X-RateLimit-Limit'}
            X-RateLimit-Remaining: {$ref: '#/components/headers/X-RateLimit-Remaining'}
            X-RateLimit-Reset: {$ref: '#/components/headers/X-RateLimit-Reset'}
            ETag: {$ref: '#/components/headers/ETag'}
            Location: {$ref: '#/components/headers/Location'}
          content:
            application/vnd.trolie.temporary-aar-exception.v1+json:
              schema: {$ref: '#/components/schemas/temporary-aar-exception'}
        '400': {$ref: '#/components/responses/400-problem'}
        '401': {$ref: '#/components/responses/401-empty'}
        '403': {$ref: '#/components/responses/403-empty'}
        '404': {$ref: '#/components/responses/404-empty'}
        '406': {$ref: '#/components/responses/406-problem'}
        '413': {$ref: '#/components/responses/413-empty'}
        '415': {$ref: '#/components/responses/415-problem'}
        '422': {$ref: '#/components/responses/422-problem'}
        '429': {$ref: '#/components/responses/429-empty'}
        '500': {$ref: '#/components/responses/500-empty'}
        default: {$ref: '#/components/responses/500-empty'}

  /temporary-aar-exceptions/{id}:
    get:
      operationId: getTemporaryAARException
      tags: [Temporary AAR Exceptions]
      summary: Read one temporary AAR exception.
      description: A deleted or archived one may get 410 instead of 404.
      security: [{oauth2-primary-flow: ['read:temporary-aar-exceptions']}]
      parameters:
        - $ref: '#/components/parameters/id'
      responses:
        '200':
          description: The exception.
          headers:
            X-RateLimit-Limit: {$ref: '#/components/headers/X-RateLimit-Limit'}
            X-RateLimit-Remaining: {$ref: '#/components/headers/X-RateLimit-Remaining'}
            X-RateLimit-Reset: {$ref: '#/components/headers/X-RateLimit-Reset'}
            ETag: {$ref: '#/components/headers/ETag'}
          content:
            application/vnd.trolie.temporary-aar-exception.v1+json:
              schema: {$ref: '#/components/schemas/temporary-aar-exception'}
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
    put:
      operationId: updateTemporaryAARException
      tags: [Temporary AAR Exceptions]
      summary: Replace a temporary AAR exception.
      description: Send the whole record, not just what changed.
      security: [{oauth2-primary-flow: ['write:temporary-aar-exceptions']}]
      parameters:
        - $ref: '#/components/parameters/id'
      requestBody:
        description: The exception as it should be.
        required: true
        content:
          application/vnd.trolie.temporary-aar-exception.v1+json:
            schema: {$ref: '#/components/schemas/temporary-aar-exception'}
      responses:
        '204': {$ref: '#/components/responses/204'}
        '400': {$ref: '#/components/responses/400-problem'}
        '401': {$ref: '#/components/responses/401-empty'}
        '403': {$ref: '#/components/responses/403-empty'}
        '404': {$ref: '#/components/responses/404-empty'}
        '406': {$ref: '#/components/responses/406-problem'}
        '413': {$ref: '#/components/responses/413-empty'}
        '415': {$ref: '#/components/responses/415-problem'}
        '422': {$ref: '#/components/responses/422-problem'}
        '429': {$ref: '#/components/responses/429-empty'}
        '500': {$ref: '#/components/responses/500-empty'}
        default: {$ref: '#/components/responses/500-empty'}
    delete:
      operationId: deleteTemporaryAARException
      tags: [Temporary AAR Exceptions]
      summary: Delete a temporary AAR exception.
      description: One that has already been used in operations stays on record, and the reply is 409.
      security: [{oauth2-primary-flow: ['write:temporary-aar-exceptions']}]
      parameters:
        - $ref: '#/components/parameters/id'
      responses:
        '204': {$ref: '#/components/responses/204'}
        '400': {$ref: '#/components/responses/400-problem'}
        '401': {$ref: '#/components/responses/401-empty'}
        '403': {$ref: '#/components/responses/403-empty'}
        '404': {$ref: '#/components/responses/404-empty'}
        '409': {$ref: '#/components/responses/409-problem'}
        '429': {$ref: '#/components/responses/429-empty'}
        '500': {$ref: '#/components/responses/500-empty'}
        default: {$ref: '#/components/responses/500-empty'}

  /monitoring-sets:
    post:
      operationId: createMonitoringSet
      tags: [Monitoring Sets]
      summary: Create a monitoring set.
      description: The server fills in `id` and `source`. A clash of identifiers gets 409.
      security: [{oauth2-primary-flow: ['write:monitoring-sets']}]
      requestBody:
        description: The new set.
        required: true
        content:
          application/vnd.trolie.monitoring-set-request.v1+json:
            schema: {$ref: '#/components/schemas/monitoring-set-request'}
      responses:
        '201':
          description: The set as stored.
          headers:
            X-RateLimit-Limit: {$ref: '#/components/headers/X-RateLimit-Limit'}
            X-RateLimit-Remaining: {$ref: '#/components/headers/X-RateLimit-Remaining'}
            X-RateLimit-Reset: {$ref: '#/components/headers/X-RateLimit-Reset'}
            ETag: {$ref: '#/components/headers/ETag'}
            Location: {$ref: '#/components/headers/Location'}
          content:
            application/vnd.trolie.monitoring-set.v1+json:
              schema: {$ref: '#/components/schemas/monitoring-set'}
            application/vnd.trolie.monitoring-set.v2+json:
              schema: {$ref: '#/components/schemas/monitoring-set-v2'}
        '400': {$ref: '#/components/responses/400-problem'}
        '401': {$ref: '#/components/responses/401-empty'}
        '403': {$ref: '#/components/responses/403-empty'}
        '406': {$ref: '#/components/responses/406-problem'}
        '409': {$ref: '#/components/responses/409-problem'}
        '413': {$ref: '#/components/responses/413-empty'}
        '415': {$ref: '#/components/responses/415-problem'}
        '422': {$ref: '#/components/responses/422-problem'}
        '429': {$ref: '#/components/responses/429-empty'}
        '500': {$ref: '#/components/responses/500-empty'}
        default: {$ref: '#/components/responses/500-empty'}

  /monitoring-sets/{id}:
    get:
      operationId: getMonitoringSet
      tags: [Monitoring Sets]
      summary: Read one monitoring set.
      description: The accepted media type picks version 1 or 2.
      security: [{oauth2-primary-flow: ['read:monitoring-sets']}]
      parameters:
        - $ref: '#/components/parameters/id'
      responses:
        '200': {$ref: '#/components/responses/monitoring-set'}
        '304': {$ref: '#/components/responses/304'}
        '400': {$ref: '#/components/responses/400-problem'}
        '401': {$ref: '#/components/responses/401-empty'}
        '403': {$ref: '#/components/responses/403-empty'}
        '404': {$ref: '#/components/responses/404-empty'}
        '406': {$ref: '#/components/responses/406-problem'}
        '429': {$ref: '#/components/responses/429-empty'}
        '500': {$ref: '#/components/responses/500-empty'}
        default: {$ref: '#/components/responses/500-empty'}
    put:
      operationId: updateMonitoringSet
      tags: [Monitoring Sets]
      summary: Replace a monitoring set.
      description: A read-only set gets 403, a clash of identifiers 409, and an unknown resource 422.
      security: [{oauth2-primary-flow: ['write:monitoring-sets']}]
      parameters:
        - $ref: '#/components/parameters/id'
      requestBody:
        description: The set as it should be.
        required: true
        content:
          application/vnd.trolie.monitoring-set.v1+json:
            schema: {$ref: '#/components/schemas/monitoring-set'}
      responses:
        '204': {$ref: '#/components/responses/204'}
        '400': {$ref: '#/components/responses/400-problem'}
        '401': {$ref: '#/components/responses/401-empty'}
        '403': {$ref: '#/components/responses/403-empty'}
        '404': {$ref: '#/components/responses/404-empty'}
        '406': {$ref: '#/components/responses/406-problem'}
        '409': {$ref: '#/components/responses/409-problem'}
        '413': {$ref: '#/components/responses/413-empty'}
        '415': {$ref: '#/components/responses/415-problem'}
        '422': {$ref: '#/components/responses/422-problem'}
        '429': {$ref: '#/components/responses/429-empty'}
        '500': {$ref: '#/components/responses/500-empty'}
        default: {$ref: '#/components/responses/500-empty'}
    delete:
      operationId: deleteMonitoringSet
      tags: [Monitoring Sets]
      summary: Delete a monitoring set.
      description: A read-only set gets 403, and the caller's default set 409.
      security: [{oauth2-primary-flow: ['write:monitoring-sets']}]
      parameters:
        - $ref: '#/components/parameters/id'
      responses:
        '204': {$ref: '#/components/responses/204'}
        '400': {$ref: '#/components/responses/400-problem'}
        '401': {$ref: '#/components/responses/401-empty'}
        '403': {$ref: '#/components/responses/403-empty'}
        '404': {$ref: '#/components/responses/404-empty'}
        '409': {$ref: '#/components/responses/409-problem'}
        '429': {$ref: '#/components/responses/429-empty'}
        '500': {$ref: '#/components/responses/500-empty'}
        default: {$ref: '#/components/responses/500-empty'}

  /default-monitoring-set:
    get:
      operationId: getDefaultMonitoringSet
      tags: [Monitoring Sets]
      summary: Read the caller's default monitoring set.
      description: It filters every snapshot query that names no set.
      security: [{oauth2-primary-flow: ['read:monitoring-sets']}]
      responses:
        '200': {$ref: '#/components/responses/monitoring-set'}
        '304': {$ref: '#/components/responses/304'}
        '400': {$ref: '#/components/responses/400-problem'}
        '401': {$ref: '#/components/responses/401-empty'}
        '403': {$ref: '#/components/responses/403-empty'}
        '404': {$ref: '#/components/responses/404-empty'}
        '406': {$ref: '#/components/responses/406-problem'}
        '429': {$ref: '#/components/responses/429-empty'}
        '500': {$ref: '#/components/responses/500-empty'}
        default: {$ref: '#/components/responses/500-empty'}

components:
  securitySchemes:
    oauth2-primary-flow:
      type: oauth2
      description: A JWT bearer token. The token address is a placeholder; each operator has its own.
      flows:
        clientCredentials:
          tokenUrl: https://auth.example.com/token
          scopes:
            read:operating-snapshot: See the limits and ratings in use.
            read:regional-operating-snapshot: See the region's own forecast limits.
            write:regional-operating-snapshot: Send a neighbouring region's forecast limits.
            read:forecast-proposals: See the status of forecast proposals.
            write:forecast-proposals: Send forecast proposals.
            read:realtime-proposals: See the status of real-time proposals.
            write:realtime-proposals: Send real-time proposals.
            read:seasonal-proposals: See the status of seasonal proposals.
            write:seasonal-proposals: Send seasonal proposals.
            read:seasonal-overrides: See seasonal overrides.
            write:seasonal-overrides: Create, replace and delete seasonal overrides.
            read:temporary-aar-exceptions: See temporary AAR exceptions.
            write:temporary-aar-exceptions: Create, replace and delete temporary AAR exceptions.
            read:monitoring-sets: See monitoring sets.
            write:monitoring-sets: Create, replace and delete monitoring sets.

  parameters:
    offset-period-start:
      name: offset-period-start
      in: query
      description: Start at this period instead of the next one by the server's clock.
      schema: {$ref: '#/components/schemas/period-time'}
    period-start:
      name: period-start
      in: query
      description: Leave out what ended before this time.
      schema: {$ref: '#/components/schemas/period-time'}
    period-end:
      name: period-end
      in: query
      description: Leave out what starts at or after this time.
      schema: {$ref: '#/components/schemas/period-time'}
    monitoring-set:
      name: monitoring-set
      in: query
      description: Keep to the resources of this set. Without it, a snapshot covers the caller's default set.
      schema: {$ref: '#/components/schemas/identifier'}
    resource-id:
      name: resource-id
      in: query
      description: Keep to this one resource.
      schema: {$ref: '#/components/schemas/identifier'}
    segment:
      name: segment
      in: query
      description: Keep to this one segment.
      schema: {$ref: '#/components/schemas/identifier'}
    static-only:
      name: static-only
      in: query
      description: Give the limits that follow from static ratings alone, ignoring ambient-adjusted and dynamic ones.
      schema: {type: boolean, default: false}
    temporal-resolution:
      name: temporal-resolution
      in: query
      description: >-
        The length of each period as an ISO 8601 duration, such as P1D. It needs both `offset-period-start` and
        `period-end`, which must match in every finer unit.
      schema: {type: string, maxLength: 10, format: duration, default: PT1H}
    period:
      name: period
      in: path
      required: true
      description: The past or present period whose snapshot is wanted.
      schema: {$ref: '#/components/schemas/period-time'}
    id:
      name: id
      in: path
      required: true
      description: The key that the server assigned.
      schema: {$ref: '#/components/schemas/identifier'}

  headers:
    ETag:
      description: Names this version of the data. Send it back unchanged in `If-None-Match`.
      schema: {type: string, maxLength: 256}
    Location:
      description: The address of what was created.
      schema: {type: string, maxLength: 1000, format: uri-reference}
    X-RateLimit-Limit:
      description: Requests allowed per quota period, shared by all of a provider's clients.
      schema: {type: integer, format: int32, minimum: 0, maximum: 1000}
    X-RateLimit-Remaining:
      description: Requests left in this quota period. Replies of 304 and 4xx count too.
      schema: {type: integer, format: int32, minimum: 0, maximum: 1000}
    X-RateLimit-Reset:
      description: Seconds until the quota is renewed.
      schema: {type: integer, format: int32, minimum: 0, maximum: 1000}
    Retry-After:
      description: Seconds to wait before trying again.
      schema: {type: integer, format: int32, minimum: 0, maximum: 60}
    Accept:
      description: The media types that the operation takes, separated by commas.
      schema: {type: string, maxLength: 500}
    Accept-Encoding: {description: The compressions that the server takes., schema: {type: string, enum: ['br,gzip']}}

  requestBodies:
    forecast-proposal:
      description: The ratings, in full or slim form.
      required: true
      content:
        application/vnd.trolie.rating-forecast-proposal.v1+json:
          schema: {$ref: '#/components/schemas/forecast-proposal'}
        application/vnd.trolie.rating-forecast-proposal-slim.v1+json; limit-type=apparent-power:
          schema: {$ref: '#/components/schemas/forecast-proposal-slim'}

  responses:
    forecast-snapshot:
      description: The forecast limits, in the form asked for.
      headers:
        X-RateLimit-Limit: {$ref: '#/components/headers/X-RateLimit-Limit'}
        X-RateLimit-Remaining: {$ref: '#/components/headers/X-RateLimit-Remaining'}
        X-RateLimit-Reset: {$ref: '#/components/headers/X-RateLimit-Reset'}
        ETag: {$ref: '#/components/headers/ETag'}
      content:
        application/vnd.trolie.forecast-limits-snapshot.v1+json:
          schema: {$ref: '#/components/schemas/forecast-limits-snapshot'}
        application/vnd.trolie.forecast-limits-snapshot.v1+json; include-psr-header=false:
          schema: {$ref: '#/components/schemas/forecast-limits-snapshot-elide-psr'}
        application/vnd.trolie.forecast-limits-detailed-snapshot.v1+json:
          schema: {$ref: '#/components/schemas/forecast-limits-detailed-snapshot'}
        application/vnd.trolie.forecast-limits-detailed-snapshot.v1+json; include-psr-header=false:
          schema: {$ref: '#/components/schemas/forecast-limits-detailed-snapshot-elide-psr'}
        application/vnd.trolie.forecast-limits-snapshot-slim.v1+json; limit-type=apparent-power:
          schema: {$ref: '#/components/schemas/forecast-limits-snapshot-slim'}
        application/vnd.trolie.forecast-limits-snapshot-slim.v1+json; limit-type=apparent-power; inputs-used=true:
          schema: {$ref: '#/components/schemas/forecast-limits-snapshot-slim-inputs-used'}
    realtime-snapshot:
      description: The real-time limits, in the form asked for.
      headers:
        X-RateLimit-Limit: {$ref: '#/components/headers/X-RateLimit-Limit'}
        X-RateLimit-Remaining: {$ref: '#/components/headers/X-RateLimit-Remaining'}
        X-RateLimit-Reset: {$ref: '#/components/headers/X-RateLimit-Reset'}
        ETag: {$ref: '#/components/headers/ETag'}
      content:
        application/vnd.trolie.realtime-limits-snapshot.v1+json:
          schema: {$ref: '#/components/schemas/realtime-limits-snapshot'}
        application/vnd.trolie.realtime-limits-snapshot.v1+json; include-psr-header=false:
          schema: {$ref: '#/components/schemas/realtime-limits-snapshot-elide-psr'}
        application/vnd.trolie.realtime-limits-detailed-snapshot.v1+json:
          schema: {$ref: '#/components/schemas/realtime-limits-detailed-snapshot'}
        application/vnd.trolie.realtime-limits-detailed-snapshot.v1+json; include-psr-header=false:
          schema: {$ref: '#/components/schemas/realtime-limits-detailed-snapshot-elide-psr'}
        application/vnd.trolie.realtime-limits-snapshot-slim.v1+json; limit-type=apparent-power:
          schema: {$ref: '#/components/schemas/realtime-limits-snapshot-slim'}
        application/vnd.trolie.realtime-limits-snapshot-slim.v1+json; limit-type=apparent-power; inputs-used=true:
          schema: {$ref: '#/components/schemas/realtime-limits-snapshot-slim-inputs-used'}
    forecast-status:
      description: Where the provider's submissions stand. Success does not mean that every resource was accepted.
      headers:
        X-RateLimit-Limit: {$ref: '#/components/headers/X-RateLimit-Limit'}
        X-RateLimit-Remaining: {$ref: '#/components/headers/X-RateLimit-Remaining'}
        X-RateLimit-Reset: {$ref: '#/components/headers/X-RateLimit-Reset'}
        ETag: {$ref: '#/components/headers/ETag'}
      content:
        application/vnd.trolie.rating-forecast-proposal-status.v1+json:
          schema: {$ref: '#/components/schemas/forecast-proposal-status'}
    realtime-status:
      description: Where the provider's submissions stand. Success does not mean that every resource was accepted.
      headers:
        X-RateLimit-Limit: {$ref: '#/components/headers/X-RateLimit-Limit'}
        X-RateLimit-Remaining: {$ref: '#/components/headers/X-RateLimit-Remaining'}
        X-RateLimit-Reset: {$ref: '#/components/headers/X-RateLimit-Reset'}
        ETag: {$ref: '#/components/headers/ETag'}
      content:
        application/vnd.trolie.rating-realtime-proposal-status.v1+json:
          schema: {$ref: '#/components/schemas/realtime-proposal-status'}
    seasonal-status:
      description: Where the provider's submissions stand. Success does not mean that every resource was accepted.
      headers:
        X-RateLimit-Limit: {$ref: '#/components/headers/X-RateLimit-Limit'}
        X-RateLimit-Remaining: {$ref: '#/components/headers/X-RateLimit-Remaining'}
        X-RateLimit-Reset: {$ref: '#/components/headers/X-RateLimit-Reset'}
        ETag: {$ref: '#/components/headers/ETag'}
      content:
        application/vnd.trolie.seasonal-ratings-proposal-status.v1+json:
          schema: {$ref: '#/components/schemas/seasonal-ratings-proposal-status'}
    monitoring-set:
      description: The set, in the version asked for.
      headers:
        X-RateLimit-Limit: {$ref: '#/components/headers/X-RateLimit-Limit'}
        X-RateLimit-Remaining: {$ref: '#/components/headers/X-RateLimit-Remaining'}
        X-RateLimit-Reset: {$ref: '#/components/headers/X-RateLimit-Reset'}
        ETag: {$ref: '#/components/headers/ETag'}
      content:
        application/vnd.trolie.monitoring-set.v1+json:
          schema: {$ref: '#/components/schemas/monitoring-set'}
        application/vnd.trolie.monitoring-set.v2+json:
          schema: {$ref: '#/components/schemas/monitoring-set-v2'}
    '204':
      description: Done.
      headers:
        X-RateLimit-Limit: {$ref: '#/components/headers/X-RateLimit-Limit'}
        X-RateLimit-Remaining: {$ref: '#/components/headers/X-RateLimit-Remaining'}
        X-RateLimit-Reset: {$ref: '#/components/headers/X-RateLimit-Reset'}
        ETag: {$ref: '#/components/headers/ETag'}
    '304':
      description: The version named in `If-None-Match` is still current.
      headers:
        X-RateLimit-Limit: {$ref: '#/components/headers/X-RateLimit-Limit'}
        X-RateLimit-Remaining: {$ref: '#/components/headers/X-RateLimit-Remaining'}
        X-RateLimit-Reset: {$ref: '#/components/headers/X-RateLimit-Reset'}
    400-problem:
      description: The request cannot be read or breaks the schema.
      headers:
        X-RateLimit-Limit: {$ref: '#/components/headers/X-RateLimit-Limit'}
        X-RateLimit-Remaining: {$ref: '#/components/headers/X-RateLimit-Remaining'}
        X-RateLimit-Reset: {$ref: '#/components/headers/X-RateLimit-Reset'}
      content:
        application/problem+json:
          schema: {$ref: '#/components/schemas/problem'}
    401-empty:
      description: The credentials are missing or not valid.
      headers:
        X-RateLimit-Limit: {$ref: '#/components/headers/X-RateLimit-Limit'}
        X-RateLimit-Remaining: {$ref: '#/components/headers/X-RateLimit-Remaining'}
        X-RateLimit-Reset: {$ref: '#/components/headers/X-RateLimit-Reset'}
    403-empty:
      description: The caller may not do this.
      headers:
        X-RateLimit-Limit: {$ref: '#/components/headers/X-RateLimit-Limit'}
        X-RateLimit-Remaining: {$ref: '#/components/headers/X-RateLimit-Remaining'}
        X-RateLimit-Reset: {$ref: '#/components/headers/X-RateLimit-Reset'}
    404-empty:
      description: It does not exist, or the caller may not see it.
      headers:
        X-RateLimit-Limit: {$ref: '#/components/headers/X-RateLimit-Limit'}
        X-RateLimit-Remaining: {$ref: '#/components/headers/X-RateLimit-Remaining'}
        X-RateLimit-Reset: {$ref: '#/components/headers/X-RateLimit-Reset'}
    406-problem:
      description: The server offers none of the accepted media types.
      headers:
        X-RateLimit-Limit: {$ref: '#/components/headers/X-RateLimit-Limit'}
        X-RateLimit-Remaining: {$ref: '#/components/headers/X-RateLimit-Remaining'}
        X-RateLimit-Reset: {$ref: '#/components/headers/X-RateLimit-Reset'}
      content:
        application/problem+json:
          schema: {$ref: '#/components/schemas/problem'}
    406-snapshot:
      description: The server offers none of the accepted media types, or insists on compression.
      headers:
        X-RateLimit-Limit: {$ref: '#/components/headers/X-RateLimit-Limit'}
        X-RateLimit-Remaining: {$ref: '#/components/headers/X-RateLimit-Remaining'}
        X-RateLimit-Reset: {$ref: '#/components/headers/X-RateLimit-Reset'}
        ETag: {$ref: '#/components/headers/ETag'}
      content:
        application/problem+json:
          schema: {$ref: '#/components/schemas/problem'}
    409-problem:
      description: The request clashes with the server's state, such as a closed window or a record in use.
      headers:
        X-RateLimit-Limit: {$ref: '#/components/headers/X-RateLimit-Limit'}
        X-RateLimit-Remaining: {$ref: '#/components/headers/X-RateLimit-Remaining'}
        X-RateLimit-Reset: {$ref: '#/components/headers/X-RateLimit-Reset'}
      content:
        application/problem+json:
          schema: {$ref: '#/components/schemas/problem'}
    410-problem:
      description: It existed, but has been deleted or archived.
      headers:
        X-RateLimit-Limit: {$ref: '#/components/headers/X-RateLimit-Limit'}
        X-RateLimit-Remaining: {$ref: '#/components/headers/X-RateLimit-Remaining'}
        X-RateLimit-Reset: {$ref: '#/components/headers/X-RateLimit-Reset'}
      content:
        application/problem+json:
          schema: {$ref: '#/components/schemas/problem'}
    413-empty:
      description: The body is larger than the server takes.
      headers:
        X-RateLimit-Limit: {$ref: '#/components/headers/X-RateLimit-Limit'}
        X-RateLimit-Remaining: {$ref: '#/components/headers/X-RateLimit-Remaining'}
        X-RateLimit-Reset: {$ref: '#/components/headers/X-RateLimit-Reset'}
    415-problem:
      description: The server does not take the body's media type or compression.
      headers:
        X-RateLimit-Limit: {$ref: '#/components/headers/X-RateLimit-Limit'}
        X-RateLimit-Remaining: {$ref: '#/components/headers/X-RateLimit-Remaining'}
        X-RateLimit-Reset: {$ref: '#/components/headers/X-RateLimit-Reset'}
        Accept: {$ref: '#/components/headers/Accept'}
        Accept-Encoding: {$ref: '#/components/headers/Accept-Encoding'}
      content:
        application/problem+json:
          schema: {$ref: '#/components/schemas/problem'}
    422-problem:
      description: The body fits the schema but cannot be used, for its units or its resources, say.
      headers:
        X-RateLimit-Limit: {$ref: '#/components/headers/X-RateLimit-Limit'}
        X-RateLimit-Remaining: {$ref: '#/components/headers/X-RateLimit-Remaining'}
        X-RateLimit-Reset: {$ref: '#/components/headers/X-RateLimit-Reset'}
      content:
        application/problem+json:
          schema: {$ref: '#/components/schemas/problem'}
    422-resolution:
      description: The server does not offer that period length.
      headers:
        X-RateLimit-Limit: {$ref: '#/components/headers/X-RateLimit-Limit'}
        X-RateLimit-Remaining: {$ref: '#/components/headers/X-RateLimit-Remaining'}
        X-RateLimit-Reset: {$ref: '#/components/headers/X-RateLimit-Reset'}
      content:
        application/problem+json:
          schema: {$ref: '#/components/schemas/temporal-resolution-problem'}
    429-empty:
      description: The quota is used up.
      headers:
        X-RateLimit-Limit: {$ref: '#/components/headers/X-RateLimit-Limit'}
        X-RateLimit-Remaining: {$ref: '#/components/headers/X-RateLimit-Remaining'}
        X-RateLimit-Reset: {$ref: '#/components/headers/X-RateLimit-Reset'}
        Retry-After: {$ref: '#/components/headers/Retry-After'}
    500-empty:
      description: The server failed.
      headers:
        X-RateLimit-Limit: {$ref: '#/components/headers/X-RateLimit-Limit'}
        X-RateLimit-Remaining: {$ref: '#/components/headers/X-RateLimit-Remaining'}
        X-RateLimit-Reset: {$ref: '#/components/headers/X-RateLimit-Reset'}

  schemas:
    # Scalars
    identifier:
      type: string
      description: An opaque name that both parties understand. One line of text.
      maxLength: 500
      pattern: '^(.){0,500}$'

    period-time:
      type: string
      description: An instant with its UTC offset, in whole seconds.
      maxLength: 25
      format: date-time

    timestamp:
      type: string
      description: An instant with its UTC offset, as fine as nanoseconds.
      maxLength: 35
      format: date-time

    temporal-resolution:
      type: string
      description: The length of a forecast period as an ISO 8601 duration, such as PT1H or P1M.
      maxLength: 10
      format: duration

    duration-name:
      type: string
      description: The operator's label for an emergency duration. From 3 to 10 letters or hyphens; no digits or spaces.
      maxLength: 20
      pattern: '^[A-Za-z\-]{3,10}$'

    season-name:
      type: string
      description: The label of a season.
      maxLength: 255
      pattern: '\w+'

    monitoring-set-name:
      type: string
      description: A label for people, made of letters, digits, spaces, underscores and hyphens.
      maxLength: 255
      minLength: 1
      pattern: '^[a-zA-Z0-9 _-]{1,255}$'

    day-night:
      type: string
      description: The part of the day in which a rating holds.
      enum: [DAY, NIGHT]

    current-source:
      type: string
      description: >-
        How a rating was obtained, in ICCP's terms. Telemetered is a dynamic line rating, Calculated an ambient-adjusted
        one, Estimated a fallback or temporary static one, and Manual an operator's entry.
      enum: [Telemetered, Calculated, Estimated, Manual]
      default: Calculated

    limiting-analysis:
      type: string
      description: >-
        The kind of study or constraint that sets a limit. An emergency limit's own value wins over its period's, and
        that over the header's.
      enum:
        - THERMAL_RATING
        - TRANSIENT_SECURITY_ASSESSMENT
        - VOLTAGE_SECURITY_ASSESSMENT
        - SMALL_SIGNAL_STABILITY_ASSESSMENT
        - SYSTEM_SPECIFIC
        - ENVIRONMENTAL_CONDITIONS
        - REGULATORY_REQUIREMENTS
        - CONTRACT_CAPACITY
        - OTHER

    # Limits
    limit:
      description: >-
        A rating or limit of one of nine kinds, told apart by their members. A server may take as few as one kind, and
        answers 422 to the others.
      oneOf:
        - $ref: '#/components/schemas/active-power'
        - $ref: '#/components/schemas/active-power-with-power-factor'
        - $ref: '#/components/schemas/apparent-power'
        - $ref: '#/components/schemas/current'
        - $ref: '#/components/schemas/reactive-power'
        - $ref: '#/components/schemas/overvoltage-threshold-pu'
        - $ref: '#/components/schemas/overvoltage-threshold'
        - $ref: '#/components/schemas/undervoltage-threshold-pu'
        - $ref: '#/components/schemas/undervoltage-threshold'

    active-power:
      type: object
      description: A limit on real power.
      additionalProperties: false
      required: [mw]
      properties:
        mw: {type: number, format: float, minimum: 1, maximum: 10000, description: Megawatts.}
        kV: {type: number, minimum: 0, maximum: 1100, description: Voltage in kilovolts.}

    active-power-with-power-factor:
      type: object
      description: A limit on real power, with the power factor it was worked out for.
      additionalProperties: false
      required: [mw, pf]
      properties:
        mw: {type: number, format: float, minimum: 1, maximum: 10000, description: Megawatts.}
        pf: {type: number, format: float, minimum: 0, maximum: 1, description: Real over apparent power.}
        kV: {type: number, minimum: 0, maximum: 1100, description: Voltage in kilovolts.}

    apparent-power:
      type: object
      description: A limit in MVA.
      additionalProperties: false
      required: [mva]
      properties:
        mva: {type: number, format: float, minimum: 1, maximum: 10000, description: Megavolt-amperes.}
        kV: {type: number, minimum: 0, maximum: 1100, description: Voltage in kilovolts.}

    current:
      type: object
      description: A limit on electric current.
      additionalProperties: false
      required: [amps]
      properties:
        amps: {type: number, format: float, minimum: 1, maximum: 100000, description: Amperes.}

    reactive-power:
      type: object
      description: A limit in MVAR, of either sign.
      additionalProperties: false
      required: [mvar]
      properties:
        mvar: {type: number, format: float, minimum: -10000, maximum: 10000, description: Reactive megavolt-amperes.}

    overvoltage-threshold-pu:
      type: object
      description: The highest voltage allowed, relative to nominal.
      additionalProperties: false
      required: [voltage-pu-max]
      properties:
        voltage-pu-max: {type: number, format: float, minimum: 0, maximum: 2, description: Per unit of nominal voltage.}

    overvoltage-threshold:
      type: object
      description: The highest voltage allowed.
      additionalProperties: false
      required: [kV-max]
      properties:
        kV-max: {type: number, minimum: 0, maximum: 1100, description: Kilovolts.}

    undervoltage-threshold-pu:
      type: object
      description: The lowest voltage allowed, relative to nominal.
      additionalProperties: false
      required: [voltage-pu-min]
      properties:
        voltage-pu-min: {type: number, format: float, minimum: 0, maximum: 2, description: Per unit of nominal voltage.}

    undervoltage-threshold:
      type: object
      description: The lowest voltage allowed.
      additionalProperties: false
      required: [kV-min]
      properties:
        kV-min: {type: number, minimum: 0, maximum: 1100, description: Kilovolts.}

    emergency-limit:
      type: object
      description: A limit that may be used for a bounded time.
      required: [duration-name, limit]
      properties:
        duration-name: {$ref: '#/components/schemas/duration-name', description: Which emergency duration this is for.}
        limit: {$ref: '#/components/schemas/limit', description: The value for that duration.}
        limiting-analysis: {$ref: '#/components/schemas/limiting-analysis', description: What sets this one value.}

    emergency-duration:
      type: object
      description: How long the emergency limits of one name may be used.
      required: [name, duration-minutes]
      properties:
        name: {$ref: '#/components/schemas/duration-name', description: What emergency limits refer to it by.}
        duration-minutes: {type: integer, format: int32, minimum: 0, maximum: 1440, description: The time allowed.}

    slim-row:
      type: array
      description: >-
        One resource's values at one time: the continuous limit, then the emergency limits from the longest duration to
        the shortest. The media type's `limit-type` gives the unit; with a power factor, each limit takes two places
        (MW, then the factor).
      minItems: 1
      maxItems: 11
      items: {type: number}

    seasonal-slim-row:
      type: array
      description: One resource's values in one season, in the order of a `slim-row`.
      minItems: 1
      maxItems: 20
      items: {type: number}

    # Parts of several documents
    source:
      type: object
      description: Who produced a document and when. It serves tracing only.
      required: [provider, last-updated]
      properties:
        provider: {$ref: '#/components/schemas/identifier', description: The producing party; usually its NERC id.}
        last-updated: {$ref: '#/components/schemas/timestamp', description: When the producer last changed the data.}
        origin-id: {$ref: '#/components/schemas/identifier', description: The producer's own key for the data.}

    power-system-resource:
      type: object
      description: A facility, segment or interface, with the names it goes by.
      required: [resource-id]
      properties:
        resource-id: {$ref: '#/components/schemas/identifier', description: The name used in this exchange.}
        alternate-identifiers:
          type: array
          description: Its names in other systems.
          minItems: 1
          maxItems: 10
          items: {$ref: '#/components/schemas/alternate-identifier'}

    alternate-identifier:
      type: object
      description: Another name for a resource.
      required: [name]
      properties:
        name: {$ref: '#/components/schemas/identifier', description: The alias itself.}
        type:
          type: string
          description: The naming scheme (a CIM NameType).
          maxLength: 20
          pattern: '^[A-Za-z0-9\-]{3,20}$'
        authority: {$ref: '#/components/schemas/identifier', description: Who assigned the name.}
        mrid: {$ref: '#/components/schemas/identifier', description: The CIM master resource identifier.}

    rating-input:
      type: object
      description: One quantity that went into a rating, such as air temperature.
      required: [name, value]
      properties:
        name: {type: string, description: What was measured or forecast., maxLength: 50}
        value: {description: Any JSON value that the parties agree on.}
        unit: {type: string, description: Absent for a pure number., maxLength: 50}

    input-series:
      type: object
      description: One quantity that went into the ratings, for every resource and period.
      required: [name, unit, values]
      properties:
        name: {type: string, description: What was measured or forecast., maxLength: 50}
        unit: {type: string, description: What the values are measured in., maxLength: 50}
        values:
          type: array
          description: Indexed [resource][period]. A resource without data has an empty list.
          minItems: 1
          maxItems: 50000
          items: {type: array, maxItems: 300, items: {type: number, format: float}}

    realtime-input:
      type: object
      description: One quantity that went into the real-time limits, for every resource.
      required: [name, unit, values]
      properties:
        name: {type: string, description: What was measured or forecast., maxLength: 50}
        unit: {type: string, description: What the values are measured in., maxLength: 50}
        values:
          type: array
          description: In the order of `limits`; null for a resource without data.
          minItems: 1
          maxItems: 50000
          items: {type: number, format: float, nullable: true}

    rating-inputs:
      type: array
      description: The quantities behind one rating. The parties agree which are sent.
      minItems: 1
      maxItems: 50
      items: {$ref: '#/components/schemas/rating-input'}

    power-system-resources:
      type: array
      description: Resources with the names they go by.
      minItems: 1
      maxItems: 50000
      items: {$ref: '#/components/schemas/power-system-resource'}

    emergency-durations:
      type: array
      description: The emergency durations in use, typically two to four.
      minItems: 1
      maxItems: 10
      items: {$ref: '#/components/schemas/emergency-duration'}

    emergency-limits:
      type: array
      description: The emergency limits of one resource at one time.
      minItems: 1
      maxItems: 10
      items: {$ref: '#/components/schemas/emergency-limit'}

    proposal-header:
      type: object
      description: What applies to a whole real-time or seasonal proposal.
      additionalProperties: false
      required: [source, default-emergency-durations, power-system-resources]
      properties:
        source: {$ref: '#/components/schemas/source', description: Who produced the document.}
        default-emergency-durations:
          $ref: '#/components/schemas/emergency-durations'
          description: The durations that emergency limits refer to.
        default-limiting-analysis:
          $ref: '#/components/schemas/limiting-analysis'
          description: Holds for limits that state none.
        power-system-resources:
          $ref: '#/components/schemas/power-system-resources'
          description: The resources covered. Slim rows follow this order.

    snapshot-header:
      type: object
      description: What applies to a whole real-time or seasonal snapshot.
      additionalProperties: false
      required: [source, default-emergency-durations, power-system-resources]
      properties:
        source: {$ref: '#/components/schemas/source', description: Who produced the document.}
        default-emergency-durations:
          $ref: '#/components/schemas/emergency-durations'
          description: The durations that emergency limits refer to.
        default-limiting-analysis:
          $ref: '#/components/schemas/limiting-analysis'
          description: Holds for limits that state none.
        power-system-resources:
          $ref: '#/components/schemas/power-system-resources'
          description: The resources covered. Slim rows follow this order.

    snapshot-header-elide-psr:
      type: object
      description: A real-time or seasonal snapshot header without the list of resources.
      additionalProperties: false
      required: [source, default-emergency-durations]
      properties:
        source: {$ref: '#/components/schemas/source', description: Who produced the document.}
        default-emergency-durations:
          $ref: '#/components/schemas/emergency-durations'
          description: The durations that emergency limits refer to.
        default-limiting-analysis:
          $ref: '#/components/schemas/limiting-analysis'
          description: Holds for limits that state none.

    proposal-validation-error:
      type: object
      description: Why one resource's ratings were turned down.
      additionalProperties: false
      properties:
        message: {type: string, description: The fault in words., maxLength: 500, pattern: '^(.){1,500}$'}
        resource-id: {$ref: '#/components/schemas/identifier', description: The resource as the proposal named it.}

    # Forecast proposals
    forecast-proposal:
      type: object
      description: Ratings offered for the coming periods, usually 240 hours. Kinds of limit may be mixed.
      required: [proposal-header, ratings]
      properties:
        proposal-header:
          $ref: '#/components/schemas/forecast-proposal-header'
          description: What applies to all the ratings.
        ratings:
          type: array
          description: One entry for each resource.
          minItems: 1
          maxItems: 50000
          items: {$ref: '#/components/schemas/resource-forecast-proposal'}

    forecast-proposal-header:
      type: object
      description: What applies to a whole forecast proposal.
      additionalProperties: false
      required: [source, default-emergency-durations, power-system-resources, begins]
      properties:
        source: {$ref: '#/components/schemas/source', description: Who produced the document.}
        default-emergency-durations:
          $ref: '#/components/schemas/emergency-durations'
          description: The durations that emergency limits refer to.
        default-limiting-analysis:
          $ref: '#/components/schemas/limiting-analysis'
          description: Holds for limits that state none.
        power-system-resources:
          $ref: '#/components/schemas/power-system-resources'
          description: The resources covered. Slim rows follow this order.
        begins:
          $ref: '#/components/schemas/period-time'
          description: Start of the first period, which picks the forecast window.

    resource-forecast-proposal:
      type: object
      description: One resource's forecast ratings.
      additionalProperties: false
      required: [resource-id, periods]
      properties:
        resource-id: {$ref: '#/components/schemas/identifier', description: The resource that this is about.}
        periods:
          type: array
          description: Every period of the window, in time order.
          maxItems: 300
          items: {$ref: '#/components/schemas/forecast-proposal-period'}

    forecast-proposal-period:
      type: object
      description: The ratings offered for one period.
      additionalProperties: false
      required: [period-start, period-end, continuous-operating-limit, emergency-operating-limits]
      properties:
        period-start: {$ref: '#/components/schemas/period-time', description: When the values take effect.}
        period-end: {$ref: '#/components/schemas/period-time', description: When they stop applying.}
        continuous-operating-limit: {$ref: '#/components/schemas/limit', description: Holds without a time limit.}
        emergency-operating-limits:
          $ref: '#/components/schemas/emergency-limits'
          description: One for each emergency duration.
        limiting-analysis: {$ref: '#/components/schemas/limiting-analysis', description: What sets these values.}
        current-source: {$ref: '#/components/schemas/current-source', description: How the ratings were obtained.}
        inputs-used: {$ref: '#/components/schemas/rating-inputs', description: What the ratings were computed from.}

    forecast-proposal-slim:
      type: object
      description: A forecast proposal as arrays of numbers, all of one kind of limit.
      required: [proposal-header, ratings]
      properties:
        proposal-header:
          $ref: '#/components/schemas/forecast-proposal-slim-header'
          description: What applies to all the ratings.
        ratings:
          type: array
          description: Indexed [resource][hour][value]. Hour 0 starts at `begins`.
          minItems: 1
          maxItems: 50000
          items: {type: array, maxItems: 300, items: {$ref: '#/components/schemas/slim-row'}}
        inputs-used:
          type: array
          description: What the ratings were computed from.
          minItems: 1
          maxItems: 50
          items: {$ref: '#/components/schemas/input-series'}

    forecast-proposal-slim-header:
      type: object
      description: What gives a slim forecast proposal's numbers their meaning.
      additionalProperties: false
      required: [source, default-emergency-durations, power-system-resources, begins, ends]
      properties:
        source: {$ref: '#/components/schemas/source', description: Who produced the document.}
        default-emergency-durations:
          $ref: '#/components/schemas/emergency-durations'
          description: The durations that emergency limits refer to.
        default-limiting-analysis:
          $ref: '#/components/schemas/limiting-analysis'
          description: Holds for limits that state none.
        power-system-resources:
          $ref: '#/components/schemas/power-system-resources'
          description: The resources covered. Slim rows follow this order.
        begins:
          $ref: '#/components/schemas/period-time'
          description: Start of the first period, which picks the forecast window.
        ends: {$ref: '#/components/schemas/period-time', description: End of the last period.}
        current-source: {$ref: '#/components/schemas/current-source', description: How the ratings were obtained.}

    forecast-proposal-status:
      type: object
      description: How much of a provider's forecast the server holds for the current window, and what it turned down.
      required:
        - source
        - incomplete-obligation-count
        - incomplete-obligations
        - invalid-proposal-count
        - proposal-validation-errors
        - begins
      properties:
        source: {$ref: '#/components/schemas/source', description: The ratings provider and its submission.}
        incomplete-obligation-count:
          type: integer
          minimum: 0
          maximum: 50000
          description: How many resources still lack valid ratings. Zero once a submission is complete.
        incomplete-obligations:
          type: array
          description: What is still owed. May hold fewer entries than the count.
          maxItems: 50000
          items: {$ref: '#/components/schemas/power-system-resource'}
        invalid-proposal-count:
          type: integer
          minimum: 0
          maximum: 50000
          description: How many resources' proposals were turned down so far, earlier requests included.
        proposal-validation-errors:
          type: array
          description: The latest faults found.
          maxItems: 50
          items: {$ref: '#/components/schemas/proposal-validation-error'}
        begins: {$ref: '#/components/schemas/period-time', description: Start of the window's first period.}

    # Forecast snapshots
    forecast-limits-snapshot:
      type: object
      description: The limits in use for the coming periods.
      required: [snapshot-header, limits]
      properties:
        snapshot-header:
          $ref: '#/components/schemas/forecast-snapshot-header'
          description: What applies to all the limits.
        limits:
          type: array
          description: One entry for each resource.
          minItems: 1
          maxItems: 50000
          items: {$ref: '#/components/schemas/resource-forecast-limits'}

    forecast-limits-snapshot-elide-psr:
      type: object
      description: The limits in use for the coming periods. The header leaves out the list of resources.
      required: [snapshot-header, limits]
      properties:
        snapshot-header:
          $ref: '#/components/schemas/forecast-snapshot-header-elide-psr'
          description: What applies to all the limits.
        limits:
          type: array
          description: One entry for each resource.
          minItems: 1
          maxItems: 50000
          items: {$ref: '#/components/schemas/resource-forecast-limits'}

    forecast-limits-detailed-snapshot:
      type: object
      description: Forecast limits, with what they were chosen from.
      required: [snapshot-header, limits, provenance]
      properties:
        snapshot-header:
          $ref: '#/components/schemas/forecast-snapshot-header'
          description: What applies to all the limits.
        limits:
          type: array
          description: One entry for each resource.
          minItems: 1
          maxItems: 50000
          items: {$ref: '#/components/schemas/resource-forecast-limits-detailed'}
        provenance:
          type: array
          description: What each resource's values were chosen from.
          minItems: 1
          maxItems: 50000
          items: {$ref: '#/components/schemas/forecast-provenance'}

    forecast-limits-detailed-snapshot-elide-psr:
      type: object
      description: Forecast limits, with what they were chosen from. The header leaves out the list of resources.
      required: [snapshot-header, limits, provenance]
      properties:
        snapshot-header:
          $ref: '#/components/schemas/forecast-snapshot-header-elide-psr'
          description: What applies to all the limits.
        limits:
          type: array
          description: One entry for each resource.
          minItems: 1
          maxItems: 50000
          items: {$ref: '#/components/schemas/resource-forecast-limits-detailed'}
        provenance:
          type: array
          description: What each resource's values were chosen from.
          minItems: 1
          maxItems: 50000
          items: {$ref: '#/components/schemas/forecast-provenance'}

    forecast-limits-snapshot-slim:
      type: object
      description: Forecast limits as arrays of numbers, all of one kind.
      required: [snapshot-header, limits]
      properties:
        snapshot-header:
          $ref: '#/components/schemas/forecast-snapshot-slim-header'
          description: What applies to all the limits.
        limits:
          type: array
          description: Indexed [resource][hour][value]. Hour 0 starts at `begins`.
          minItems: 1
          maxItems: 50000
          items: {type: array, maxItems: 300, items: {$ref: '#/components/schemas/slim-row'}}

    forecast-limits-snapshot-slim-inputs-used:
      type: object
      description: Slim forecast limits, with the quantities behind them.
      required: [snapshot-header, limits]
      properties:
        snapshot-header:
          $ref: '#/components/schemas/forecast-snapshot-slim-header'
          description: What applies to all the limits.
        limits:
          type: array
          description: Indexed [resource][hour][value]. Hour 0 starts at `begins`.
          minItems: 1
          maxItems: 50000
          items: {type: array, maxItems: 300, items: {$ref: '#/components/schemas/slim-row'}}
        inputs-used:
          type: array
          description: What the continuous limits were computed from.
          minItems: 1
          maxItems: 50
          items: {$ref: '#/components/schemas/input-series'}

    forecast-snapshot-header:
      type: object
      description: What applies to a whole forecast snapshot.
      required: [source, default-emergency-durations, power-system-resources, begins]
      properties:
        source: {$ref: '#/components/schemas/source', description: Who produced the document.}
        default-emergency-durations:
          $ref: '#/components/schemas/emergency-durations'
          description: The durations that emergency limits refer to.
        default-limiting-analysis:
          $ref: '#/components/schemas/limiting-analysis'
          description: Holds for limits that state none.
        power-system-resources:
          $ref: '#/components/schemas/power-system-resources'
          description: The resources covered. Slim rows follow this order.
        begins: {$ref: '#/components/schemas/period-time', description: Start of the first period.}

    forecast-snapshot-header-elide-psr:
      type: object
      description: A forecast snapshot header without the list of resources.
      required: [source, default-emergency-durations, begins]
      properties:
        source: {$ref: '#/components/schemas/source', description: Who produced the document.}
        default-emergency-durations:
          $ref: '#/components/schemas/emergency-durations'
          description: The durations that emergency limits refer to.
        default-limiting-analysis:
          $ref: '#/components/schemas/limiting-analysis'
          description: Holds for limits that state none.
        begins: {$ref: '#/components/schemas/period-time', description: Start of the first period.}

    forecast-snapshot-slim-header:
      type: object
      description: What gives a slim forecast snapshot's numbers their meaning.
      required: [source, default-emergency-durations, power-system-resources, begins, ends]
      properties:
        source: {$ref: '#/components/schemas/source', description: Who produced the document.}
        default-emergency-durations:
          $ref: '#/components/schemas/emergency-durations'
          description: The durations that emergency limits refer to.
        default-limiting-analysis:
          $ref: '#/components/schemas/limiting-analysis'
          description: Holds for limits that state none.
        power-system-resources:
          $ref: '#/components/schemas/power-system-resources'
          description: The resources covered. Slim rows follow this order.
        begins: {$ref: '#/components/schemas/period-time', description: Start of the first period.}
        ends: {$ref: '#/components/schemas/period-time', description: End of the last period.}

    resource-forecast-limits:
      type: object
      description: One resource's forecast limits.
      additionalProperties: false
      required: [resource-id, periods]
      properties:
        resource-id: {$ref: '#/components/schemas/identifier', description: The resource that this is about.}
        periods:
          type: array
          description: In time order.
          maxItems: 300
          items: {$ref: '#/components/schemas/forecast-period'}

    resource-forecast-limits-detailed:
      type: object
      description: One resource's limits in a detailed forecast snapshot.
      additionalProperties: false
      required: [resource-id, periods]
      properties:
        resource-id: {$ref: '#/components/schemas/identifier', description: The resource that this is about.}
        periods:
          type: array
          description: In time order.
          maxItems: 300
          items: {$ref: '#/components/schemas/forecast-period-detailed'}

    forecast-period:
      type: object
      description: The limits in use for one period.
      additionalProperties: false
      required: [period-start, period-end, continuous-operating-limit, emergency-operating-limits]
      properties:
        period-start: {$ref: '#/components/schemas/period-time', description: When the values take effect.}
        period-end: {$ref: '#/components/schemas/period-time', description: When they stop applying.}
        continuous-operating-limit: {$ref: '#/components/schemas/limit', description: Holds without a time limit.}
        emergency-operating-limits:
          $ref: '#/components/schemas/emergency-limits'
          description: One for each emergency duration.
        limiting-analysis: {$ref: '#/components/schemas/limiting-analysis', description: What sets these values.}

    forecast-period-detailed:
      type: object
      description: The limits in use for one period, with the server's own additions.
      additionalProperties: false
      required: [period-start, period-end, continuous-operating-limit, emergency-operating-limits]
      properties:
        period-start: {$ref: '#/components/schemas/period-time', description: When the values take effect.}
        period-end: {$ref: '#/components/schemas/period-time', description: When they stop applying.}
        continuous-operating-limit: {$ref: '#/components/schemas/limit', description: Holds without a time limit.}
        emergency-operating-limits:
          $ref: '#/components/schemas/emergency-limits'
          description: One for each emergency duration.
        limiting-analysis: {$ref: '#/components/schemas/limiting-analysis', description: What sets these values.}
        additional-data: {type: object, description: Anything else that the server wants to record.}

    forecast-provenance:
      type: object
      description: What one resource's forecast limits were chosen from.
      required: [resource-id, proposals-considered]
      properties:
        resource-id: {$ref: '#/components/schemas/identifier', description: The resource that this is about.}
        proposals-considered:
          type: array
          description: The ratings that were weighed.
          maxItems: 1200
          items: {$ref: '#/components/schemas/forecast-proposal-considered'}
        temporary-aar-exceptions:
          type: array
          description: The exceptions that applied.
          maxItems: 1200
          items: {$ref: '#/components/schemas/temporary-aar-exception-considered'}
        overrides:
          type: array
          description: The limits that operators imposed.
          maxItems: 1200
          items: {$ref: '#/components/schemas/operator-override'}

    forecast-proposal-considered:
      type: object
      description: Ratings for one period that the server weighed.
      additionalProperties: false
      required: [source, period-start, period-end, continuous-operating-limit, emergency-operating-limits]
      properties:
        resource-id:
          $ref: '#/components/schemas/identifier'
          description: The segment rated; absent for the whole facility.
        source: {$ref: '#/components/schemas/source', description: Who proposed it.}
        period-start: {$ref: '#/components/schemas/period-time', description: When the values take effect.}
        period-end: {$ref: '#/components/schemas/period-time', description: When they stop applying.}
        continuous-operating-limit: {$ref: '#/components/schemas/limit', description: Holds without a time limit.}
        emergency-operating-limits:
          $ref: '#/components/schemas/emergency-limits'
          description: One for each emergency duration.
        limiting-analysis: {$ref: '#/components/schemas/limiting-analysis', description: What sets these values.}
        current-source: {$ref: '#/components/schemas/current-source', description: How the ratings were obtained.}
        inputs-used: {$ref: '#/components/schemas/rating-inputs', description: What the ratings were computed from.}

    # Real-time proposals
    realtime-proposal:
      type: object
      description: Ratings offered for the present. Kinds of limit may be mixed.
      required: [proposal-header, ratings]
      properties:
        proposal-header: {$ref: '#/components/schemas/proposal-header', description: What applies to all the ratings.}
        ratings:
          type: array
          description: One entry for each resource.
          minItems: 1
          maxItems: 50000
          items: {$ref: '#/components/schemas/resource-realtime-proposal'}
        inputs-used:
          type: array
          description: What the ratings were computed from.
          minItems: 1
          maxItems: 50
          items: {$ref: '#/components/schemas/input-series'}

    resource-realtime-proposal:
      type: object
      description: One resource's present ratings.
      additionalProperties: false
      required: [resource-id, continuous-operating-limit, emergency-operating-limits]
      properties:
        resource-id: {$ref: '#/components/schemas/identifier', description: The resource that this is about.}
        continuous-operating-limit: {$ref: '#/components/schemas/limit', description: Holds without a time limit.}
        emergency-operating-limits:
          $ref: '#/components/schemas/emergency-limits'
          description: One for each emergency duration.
        limiting-analysis: {$ref: '#/components/schemas/limiting-analysis', description: What sets these values.}
        current-source: {$ref: '#/components/schemas/current-source', description: How the ratings were obtained.}
        inputs-used: {$ref: '#/components/schemas/rating-inputs', description: What the ratings were computed from.}

    realtime-proposal-slim:
      type: object
      description: A real-time proposal as arrays of numbers, all of one kind of limit.
      required: [proposal-header, ratings]
      properties:
        proposal-header:
          $ref: '#/components/schemas/realtime-proposal-slim-header'
          description: What applies to all the ratings.
        ratings:
          type: array
          description: Indexed [resource][value].
          minItems: 1
          maxItems: 50000
          items: {$ref: '#/components/schemas/slim-row'}
        inputs-used:
          type: array
          description: What the ratings were computed from.
          minItems: 1
          maxItems: 50
          items: {$ref: '#/components/schemas/input-series'}

    realtime-proposal-slim-header:
      type: object
      description: What gives a slim real-time proposal's numbers their meaning.
      additionalProperties: false
      required: [source, default-emergency-durations, power-system-resources]
      properties:
        source: {$ref: '#/components/schemas/source', description: Who produced the document.}
        default-emergency-durations:
          $ref: '#/components/schemas/emergency-durations'
          description: The durations that emergency limits refer to.
        default-limiting-analysis:
          $ref: '#/components/schemas/limiting-analysis'
          description: Holds for limits that state none.
        power-system-resources:
          $ref: '#/components/schemas/power-system-resources'
          description: The resources covered. Slim rows follow this order.
        current-source: {$ref: '#/components/schemas/current-source', description: How the ratings were obtained.}

    realtime-proposal-status:
      type: object
      description: Which of a provider's real-time ratings are missing or stale, and what was turned down.
      required:
        - source
        - incomplete-obligation-count
        - incomplete-obligations
        - invalid-proposal-count
        - proposal-validation-errors
      properties:
        source: {$ref: '#/components/schemas/source', description: The ratings provider and its submission.}
        incomplete-obligation-count:
          type: integer
          minimum: 0
          maximum: 50000
          description: How many resources still lack valid ratings. Zero once a submission is complete.
        incomplete-obligations:
          type: array
          description: What is still owed. May hold fewer entries than the count.
          maxItems: 50000
          items: {$ref: '#/components/schemas/power-system-resource'}
        invalid-proposal-count:
          type: integer
          minimum: 0
          maximum: 50000
          description: How many resources' proposals were turned down so far, earlier requests included.
        proposal-validation-errors:
          type: array
          description: The latest faults found.
          maxItems: 50
          items: {$ref: '#/components/schemas/proposal-validation-error'}

    # Real-time snapshots
    realtime-limits-snapshot:
      type: object
      description: The limits in use now.
      required: [snapshot-header, limits]
      properties:
        snapshot-header: {$ref: '#/components/schemas/snapshot-header', description: What applies to all the limits.}
        limits:
          type: array
          description: One entry for each resource.
          minItems: 1
          maxItems: 50000
          items: {$ref: '#/components/schemas/resource-realtime-limits'}

    realtime-limits-snapshot-elide-psr:
      type: object
      description: The limits in use now. The header leaves out the list of resources.
      required: [snapshot-header, limits]
      properties:
        snapshot-header:
          $ref: '#/components/schemas/snapshot-header-elide-psr'
          description: What applies to all the limits.
        limits:
          type: array
          description: One entry for each resource.
          minItems: 1
          maxItems: 50000
          items: {$ref: '#/components/schemas/resource-realtime-limits'}

    realtime-limits-detailed-snapshot:
      type: object
      description: Real-time limits, with what they were chosen from.
      required: [snapshot-header, limits, provenance]
      properties:
        snapshot-header: {$ref: '#/components/schemas/snapshot-header', description: What applies to all the limits.}
        limits:
          type: array
          description: One entry for each resource.
          minItems: 1
          maxItems: 50000
          items: {$ref: '#/components/schemas/resource-realtime-limits-detailed'}
        provenance:
          type: array
          description: What each resource's values were chosen from.
          minItems: 1
          maxItems: 50000
          items: {$ref: '#/components/schemas/realtime-provenance'}

    realtime-limits-detailed-snapshot-elide-psr:
      type: object
      description: Real-time limits, with what they were chosen from. The header leaves out the list of resources.
      required: [snapshot-header, limits, provenance]
      properties:
        snapshot-header:
          $ref: '#/components/schemas/snapshot-header-elide-psr'
          description: What applies to all the limits.
        limits:
          type: array
          description: One entry for each resource.
          minItems: 1
          maxItems: 50000
          items: {$ref: '#/components/schemas/resource-realtime-limits-detailed'}
        provenance:
          type: array
          description: What each resource's values were chosen from.
          minItems: 1
          maxItems: 50000
          items: {$ref: '#/components/schemas/realtime-provenance'}

    realtime-limits-snapshot-slim:
      type: object
      description: Real-time limits as arrays of numbers, all of one kind.
      required: [snapshot-header, limits]
      properties:
        snapshot-header: {$ref: '#/components/schemas/snapshot-header', description: What applies to all the limits.}
        limits:
          type: array
          description: Indexed [resource][value].
          minItems: 1
          maxItems: 50000
          items: {$ref: '#/components/schemas/slim-row'}

    realtime-limits-snapshot-slim-inputs-used:
      type: object
      description: Slim real-time limits, with the quantities behind them.
      required: [snapshot-header, limits, inputs-used]
      properties:
        snapshot-header: {$ref: '#/components/schemas/snapshot-header', description: What applies to all the limits.}
        limits:
          type: array
          description: Indexed [resource][value].
          minItems: 1
          maxItems: 50000
          items: {$ref: '#/components/schemas/slim-row'}
        inputs-used:
          type: array
          description: What the continuous limits were computed from.
          minItems: 1
          maxItems: 50
          items: {$ref: '#/components/schemas/realtime-input'}

    resource-realtime-limits:
      type: object
      description: One resource's present limits.
      additionalProperties: false
      required: [resource-id, continuous-operating-limit, emergency-operating-limits]
      properties:
        resource-id: {$ref: '#/components/schemas/identifier', description: The resource that this is about.}
        continuous-operating-limit: {$ref: '#/components/schemas/limit', description: Holds without a time limit.}
        emergency-operating-limits:
          $ref: '#/components/schemas/emergency-limits'
          description: One for each emergency duration.
        limiting-analysis: {$ref: '#/components/schemas/limiting-analysis', description: What sets these values.}

    resource-realtime-limits-detailed:
      type: object
      description: One resource's present limits, with the server's own additions.
      additionalProperties: false
      required: [resource-id, continuous-operating-limit, emergency-operating-limits]
      properties:
        resource-id: {$ref: '#/components/schemas/identifier', description: The resource that this is about.}
        continuous-operating-limit: {$ref: '#/components/schemas/limit', description: Holds without a time limit.}
        emergency-operating-limits:
          $ref: '#/components/schemas/emergency-limits'
          description: One for each emergency duration.
        limiting-analysis: {$ref: '#/components/schemas/limiting-analysis', description: What sets these values.}
        additional-data: {type: object, description: Anything else that the server wants to record.}

    realtime-provenance:
      type: object
      description: What one resource's real-time limits were chosen from.
      required: [resource-id, proposals-considered]
      properties:
        resource-id: {$ref: '#/components/schemas/identifier', description: The resource that this is about.}
        proposals-considered:
          type: array
          description: The ratings that were weighed.
          maxItems: 10
          items: {$ref: '#/components/schemas/realtime-proposal-considered'}
        temporary-aar-exceptions:
          type: array
          description: The exceptions that applied.
          maxItems: 10
          items: {$ref: '#/components/schemas/temporary-aar-exception-considered'}
        overrides:
          type: array
          description: The limits that operators imposed.
          maxItems: 10
          items: {$ref: '#/components/schemas/operator-override'}

    realtime-proposal-considered:
      type: object
      description: Real-time ratings that the server weighed.
      additionalProperties: false
      required: [resource-id, source, continuous-operating-limit, emergency-operating-limits]
      properties:
        resource-id: {$ref: '#/components/schemas/identifier', description: The resource that this is about.}
        source: {$ref: '#/components/schemas/source', description: Who proposed it.}
        continuous-operating-limit: {$ref: '#/components/schemas/limit', description: Holds without a time limit.}
        emergency-operating-limits:
          $ref: '#/components/schemas/emergency-limits'
          description: One for each emergency duration.
        limiting-analysis: {$ref: '#/components/schemas/limiting-analysis', description: What sets these values.}
        current-source: {$ref: '#/components/schemas/current-source', description: How the ratings were obtained.}
        inputs-used: {$ref: '#/components/schemas/rating-inputs', description: What the ratings were computed from.}

    # Seasonal proposals
    seasonal-ratings-proposal:
      type: object
      description: Static ratings offered season by season. Kinds of limit may be mixed.
      required: [proposal-header, ratings]
      properties:
        proposal-header: {$ref: '#/components/schemas/proposal-header', description: What applies to all the ratings.}
        ratings:
          type: array
          description: One entry for each resource.
          minItems: 1
          maxItems: 50000
          items: {$ref: '#/components/schemas/resource-seasonal-proposal'}

    resource-seasonal-proposal:
      type: object
      description: The seasonal ratings offered for one resource.
      additionalProperties: false
      properties:
        resource-id: {$ref: '#/components/schemas/identifier', description: The resource that this is about.}
        periods:
          type: array
          description: The seasons in time order.
          minItems: 1
          maxItems: 240
          items: {$ref: '#/components/schemas/seasonal-proposal-period'}

    seasonal-proposal-period:
      type: object
      description: The ratings offered for one season.
      additionalProperties: false
      required: [period-start, period-end, continuous-operating-limit, emergency-operating-limits]
      properties:
        season-name: {$ref: '#/components/schemas/season-name', description: What the season is called.}
        period-start: {$ref: '#/components/schemas/period-time', description: When the values take effect.}
        period-end: {$ref: '#/components/schemas/period-time', description: When they stop applying.}
        continuous-operating-limit: {$ref: '#/components/schemas/limit', description: Holds without a time limit.}
        emergency-operating-limits:
          $ref: '#/components/schemas/emergency-limits'
          description: One for each emergency duration.
        limiting-analysis: {$ref: '#/components/schemas/limiting-analysis', description: What sets these values.}
        day-night: {$ref: '#/components/schemas/day-night', description: Absent when it holds day and night.}
        current-source: {$ref: '#/components/schemas/current-source', description: How the ratings were obtained.}
        inputs-used: {$ref: '#/components/schemas/rating-inputs', description: What the ratings were computed from.}

    seasonal-ratings-proposal-slim:
      type: object
      description: A seasonal proposal as arrays of numbers, all of one kind of limit.
      required: [proposal-header, ratings]
      properties:
        proposal-header:
          $ref: '#/components/schemas/seasonal-proposal-slim-header'
          description: What applies to all the ratings.
        ratings:
          type: array
          description: Indexed [resource][season][value], with a row for every season of the header's schedule.
          minItems: 1
          maxItems: 50000
          items: {type: array, minItems: 1, maxItems: 240, items: {$ref: '#/components/schemas/seasonal-slim-row'}}

    seasonal-proposal-slim-header:
      type: object
      description: What gives a slim seasonal proposal's numbers their meaning.
      additionalProperties: false
      required: [source, default-emergency-durations, power-system-resources, default-seasonal-schedule]
      properties:
        source: {$ref: '#/components/schemas/source', description: Who produced the document.}
        default-emergency-durations:
          $ref: '#/components/schemas/emergency-durations'
          description: The durations that emergency limits refer to.
        default-limiting-analysis:
          $ref: '#/components/schemas/limiting-analysis'
          description: Holds for limits that state none.
        power-system-resources:
          $ref: '#/components/schemas/power-system-resources'
          description: The resources covered. Slim rows follow this order.
        default-seasonal-schedule:
          $ref: '#/components/schemas/seasonal-schedule'
          description: The seasons that the rows stand for.

    seasonal-schedule:
      type: object
      description: A run of seasons without gaps.
      required: [schedule, ends]
      properties:
        schedule:
          type: array
          description: In time order. Each lasts until the next begins.
          minItems: 1
          maxItems: 240
          items: {$ref: '#/components/schemas/season'}
        ends: {$ref: '#/components/schemas/period-time', description: End of the last season.}
        day-night: {$ref: '#/components/schemas/day-night', description: Absent when it holds day and night.}

    season:
      type: object
      description: One entry of a seasonal schedule.
      required: [season-name, begins]
      properties:
        season-name: {$ref: '#/components/schemas/season-name', description: What it is called.}
        begins: {$ref: '#/components/schemas/period-time', description: Its first instant.}

    seasonal-ratings-proposal-status:
      type: object
      description: Which seasonal ratings a provider still owes, and what was turned down.
      required: [source, incomplete-obligation-count, invalid-proposal-count]
      properties:
        source: {$ref: '#/components/schemas/source', description: The ratings provider and its submission.}
        incomplete-obligation-count:
          type: integer
          minimum: 0
          maximum: 50000
          description: How many resources still lack valid ratings. Zero once a submission is complete.
        incomplete-obligations:
          type: array
          description: What is still owed. May hold fewer entries than the count.
          maxItems: 50000
          items: {$ref: '#/components/schemas/missing-seasonal-obligation'}
        invalid-proposal-count:
          type: integer
          minimum: 0
          maximum: 50000
          description: How many resources' proposals were turned down so far, earlier requests included.
        proposal-validation-errors:
          type: array
          description: The latest faults found.
          maxItems: 50
          items: {$ref: '#/components/schemas/proposal-validation-error'}

    missing-seasonal-obligation:
      type: object
      description: A span for which a resource has no seasonal ratings.
      additionalProperties: false
      properties:
        resource-id: {$ref: '#/components/schemas/identifier', description: The resource that this is about.}
        obligation-period-begins: {$ref: '#/components/schemas/period-time', description: Start of the span.}
        obligation-period-ends: {$ref: '#/components/schemas/period-time', description: End of the span.}
        periods:
          type: array
          description: The seasons in time order.
          minItems: 1
          maxItems: 240
          items: {$ref: '#/components/schemas/season'}

    # Seasonal snapshots
    seasonal-ratings-snapshot:
      type: object
      description: The seasonal ratings in use.
      required: [snapshot-header, ratings]
      properties:
        snapshot-header: {$ref: '#/components/schemas/snapshot-header', description: What applies to all the limits.}
        ratings:
          type: array
          description: One entry for each resource.
          minItems: 1
          maxItems: 50000
          items: {$ref: '#/components/schemas/resource-seasonal-ratings'}

    seasonal-ratings-snapshot-detailed:
      type: object
      description: Seasonal ratings, with what they were chosen from.
      required: [snapshot-header, ratings, provenance]
      properties:
        snapshot-header: {$ref: '#/components/schemas/snapshot-header', description: What applies to all the limits.}
        ratings:
          type: array
          description: One entry for each resource.
          minItems: 1
          maxItems: 50000
          items: {$ref: '#/components/schemas/resource-seasonal-ratings'}
        provenance:
          type: array
          description: What each resource's values were chosen from.
          minItems: 1
          maxItems: 50000
          items: {$ref: '#/components/schemas/seasonal-provenance'}

    seasonal-ratings-snapshot-detailed-elide-psr:
      type: object
      description: Seasonal ratings, with what they were chosen from. The header leaves out the list of resources.
      required: [snapshot-header, ratings, provenance]
      properties:
        snapshot-header:
          $ref: '#/components/schemas/snapshot-header-elide-psr'
          description: What applies to all the limits.
        ratings:
          type: array
          description: One entry for each resource.
          minItems: 1
          maxItems: 50000
          items: {$ref: '#/components/schemas/resource-seasonal-ratings'}
        provenance:
          type: array
          description: What each resource's values were chosen from.
          minItems: 1
          maxItems: 50000
          items: {$ref: '#/components/schemas/seasonal-provenance'}

    resource-seasonal-ratings:
      type: object
      description: The seasonal ratings in use for one resource.
      additionalProperties: false
      properties:
        resource-id: {$ref: '#/components/schemas/identifier', description: The resource that this is about.}
        periods:
          type: array
          description: The seasons in time order.
          minItems: 1
          maxItems: 240
          items: {$ref: '#/components/schemas/seasonal-period'}

    seasonal-period:
      type: object
      description: The ratings in use for one season.
      additionalProperties: false
      required: [period-start, period-end, continuous-operating-limit, emergency-operating-limits]
      properties:
        season-name: {$ref: '#/components/schemas/season-name', description: What the season is called.}
        period-start: {$ref: '#/components/schemas/period-time', description: When the values take effect.}
        period-end: {$ref: '#/components/schemas/period-time', description: When they stop applying.}
        continuous-operating-limit: {$ref: '#/components/schemas/limit', description: Holds without a time limit.}
        emergency-operating-limits:
          $ref: '#/components/schemas/emergency-limits'
          description: One for each emergency duration.
        limiting-analysis: {$ref: '#/components/schemas/limiting-analysis', description: What sets these values.}
        day-night: {$ref: '#/components/schemas/day-night', description: Absent when it holds day and night.}

    seasonal-provenance:
      type: object
      description: What one resource's seasonal ratings were chosen from.
      additionalProperties: false
      required: [resource-id, proposals-considered]
      properties:
        resource-id: {$ref: '#/components/schemas/identifier', description: The resource that this is about.}
        proposals-considered:
          type: array
          description: The ratings that were weighed.
          maxItems: 48
          items: {$ref: '#/components/schemas/seasonal-proposal-considered'}

    seasonal-proposal-considered:
      type: object
      description: Ratings for one season that the server weighed.
      additionalProperties: false
      required: [resource-id, source, period-start, period-end, continuous-operating-limit, emergency-operating-limits]
      properties:
        resource-id: {$ref: '#/components/schemas/identifier', description: The resource that this is about.}
        source: {$ref: '#/components/schemas/source', description: Who proposed it.}
        season-name: {$ref: '#/components/schemas/season-name', description: What the season is called.}
        period-start: {$ref: '#/components/schemas/period-time', description: When the values take effect.}
        period-end: {$ref: '#/components/schemas/period-time', description: When they stop applying.}
        continuous-operating-limit: {$ref: '#/components/schemas/limit', description: Holds without a time limit.}
        emergency-operating-limits:
          $ref: '#/components/schemas/emergency-limits'
          description: One for each emergency duration.
        limiting-analysis: {$ref: '#/components/schemas/limiting-analysis', description: What sets these values.}
        day-night: {$ref: '#/components/schemas/day-night', description: Absent when it holds day and night.}
        current-source: {$ref: '#/components/schemas/current-source', description: How the ratings were obtained.}
        inputs-used: {$ref: '#/components/schemas/rating-inputs', description: What the ratings were computed from.}

    # Static ratings for a limited time
    seasonal-override-request:
      type: object
      description: A seasonal override that has no id yet.
      additionalProperties: false
      required: [resource, start-time, continuous-operating-limit, emergency-operating-limits]
      properties:
        source: {$ref: '#/components/schemas/source', description: Who issued it.}
        resource: {$ref: '#/components/schemas/power-system-resource', description: What it applies to.}
        start-time: {$ref: '#/components/schemas/period-time', description: When it takes effect.}
        end-time: {$ref: '#/components/schemas/period-time', description: When it lapses; absent if open-ended.}
        continuous-operating-limit: {$ref: '#/components/schemas/limit', description: Holds without a time limit.}
        emergency-operating-limits:
          $ref: '#/components/schemas/emergency-limits'
          description: One for each emergency duration.
        reason: {type: string, description: Why it is needed., maxLength: 4000}
        day-night: {$ref: '#/components/schemas/day-night', description: Absent when it holds day and night.}

    seasonal-override:
      type: object
      description: A static rating that replaces a resource's seasonal rating for a time.
      additionalProperties: false
      required: [id, resource, start-time, continuous-operating-limit, emergency-operating-limits]
      properties:
        id: {$ref: '#/components/schemas/identifier', description: Assigned by the server.}
        source: {$ref: '#/components/schemas/source', description: Who issued it.}
        resource: {$ref: '#/components/schemas/power-system-resource', description: What it applies to.}
        start-time: {$ref: '#/components/schemas/period-time', description: When it takes effect.}
        end-time: {$ref: '#/components/schemas/period-time', description: When it lapses; absent if open-ended.}
        continuous-operating-limit: {$ref: '#/components/schemas/limit', description: Holds without a time limit.}
        emergency-operating-limits:
          $ref: '#/components/schemas/emergency-limits'
          description: One for each emergency duration.
        reason: {type: string, description: Why it is needed., maxLength: 4000}
        day-night: {$ref: '#/components/schemas/day-night', description: Absent when it holds day and night.}

    seasonal-override-set:
      type: array
      description: The seasonal overrides that a search found.
      maxItems: 50000
      items: {$ref: '#/components/schemas/seasonal-override'}

    temporary-aar-exception-request:
      type: object
      description: A temporary AAR exception that has no id yet.
      additionalProperties: false
      required: [resource, start-time, continuous-operating-limit, emergency-operating-limits]
      properties:
        source: {$ref: '#/components/schemas/source', description: Who issued it.}
        resource: {$ref: '#/components/schemas/power-system-resource', description: What it applies to.}
        start-time: {$ref: '#/components/schemas/period-time', description: When it takes effect.}
        end-time: {$ref: '#/components/schemas/period-time', description: When it lapses; absent if open-ended.}
        continuous-operating-limit: {$ref: '#/components/schemas/limit', description: Holds without a time limit.}
        emergency-operating-limits:
          $ref: '#/components/schemas/emergency-limits'
          description: One for each emergency duration.
        reason: {type: string, description: Why it is needed., maxLength: 4000}

    temporary-aar-exception:
      type: object
      description: A static rating that replaces a resource's ambient-adjusted rating (AAR) for a time.
      additionalProperties: false
      required: [id, resource, start-time, continuous-operating-limit, emergency-operating-limits]
      properties:
        id: {$ref: '#/components/schemas/identifier', description: Assigned by the server.}
        source: {$ref: '#/components/schemas/source', description: Who issued it.}
        resource: {$ref: '#/components/schemas/power-system-resource', description: What it applies to.}
        start-time: {$ref: '#/components/schemas/period-time', description: When it takes effect.}
        end-time: {$ref: '#/components/schemas/period-time', description: When it lapses; absent if open-ended.}
        continuous-operating-limit: {$ref: '#/components/schemas/limit', description: Holds without a time limit.}
        emergency-operating-limits:
          $ref: '#/components/schemas/emergency-limits'
          description: One for each emergency duration.
        reason: {type: string, description: Why it is needed., maxLength: 4000}

    temporary-aar-exception-set:
      type: array
      description: The temporary AAR exceptions that a search found.
      maxItems: 50000
      items: {$ref: '#/components/schemas/temporary-aar-exception'}

    temporary-aar-exception-considered:
      type: object
      description: A temporary AAR exception as a detailed snapshot reports it.
      additionalProperties: false
      required: [id, start-time, continuous-operating-limit, emergency-operating-limits]
      properties:
        id: {$ref: '#/components/schemas/identifier', description: Assigned by the server.}
        source: {$ref: '#/components/schemas/source', description: Who issued it.}
        resource: {$ref: '#/components/schemas/power-system-resource', description: What it applies to.}
        start-time: {$ref: '#/components/schemas/period-time', description: When it takes effect.}
        end-time: {$ref: '#/components/schemas/period-time', description: When it lapses; absent if open-ended.}
        continuous-operating-limit: {$ref: '#/components/schemas/limit', description: Holds without a time limit.}
        emergency-operating-limits:
          $ref: '#/components/schemas/emergency-limits'
          description: One for each emergency duration.
        reason: {type: string, description: Why it is needed., maxLength: 4000}

    operator-override:
      type: object
      description: A limit that an operator imposed, as a detailed snapshot reports it.
      additionalProperties: false
      required: [start-time, continuous-operating-limit, emergency-operating-limits, reason]
      properties:
        id: {$ref: '#/components/schemas/identifier', description: Assigned by the server.}
        source: {$ref: '#/components/schemas/source', description: Who issued it.}
        resource: {$ref: '#/components/schemas/power-system-resource', description: What it applies to.}
        start-time: {$ref: '#/components/schemas/period-time', description: When it takes effect.}
        end-time: {$ref: '#/components/schemas/period-time', description: When it lapses; absent if open-ended.}
        continuous-operating-limit: {$ref: '#/components/schemas/limit', description: Holds without a time limit.}
        emergency-operating-limits:
          $ref: '#/components/schemas/emergency-limits'
          description: One for each emergency duration.
        reason: {type: string, description: Why it is needed., maxLength: 4000}

    # Monitoring sets
    monitoring-set-request:
      type: object
      description: A monitoring set that has no id yet. Aliases given here become known to the server.
      required: [name, power-system-resources]
      properties:
        name: {$ref: '#/components/schemas/monitoring-set-name', description: What people call the set.}
        description: {type: string, description: What the set is for., maxLength: 1000}
        power-system-resources:
          $ref: '#/components/schemas/power-system-resources'
          description: The members with their aliases.

    monitoring-set:
      type: object
      description: A stored group of resources to filter queries by. Version 1, whose name is optional.
      required: [id, source, power-system-resources]
      properties:
        id: {$ref: '#/components/schemas/identifier', description: Assigned by the server.}
        source: {$ref: '#/components/schemas/source', description: Where the set came from.}
        name: {$ref: '#/components/schemas/monitoring-set-name', description: What people call the set.}
        description: {type: string, description: What the set is for., maxLength: 1000}
        power-system-resources:
          $ref: '#/components/schemas/power-system-resources'
          description: The members with their aliases.

    monitoring-set-v2:
      type: object
      description: A stored group of resources to filter queries by. Version 2, which always has a name.
      required: [id, source, name, power-system-resources]
      properties:
        id: {$ref: '#/components/schemas/identifier', description: Assigned by the server.}
        source: {$ref: '#/components/schemas/source', description: Where the set came from.}
        name: {$ref: '#/components/schemas/monitoring-set-name', description: What people call the set.}
        description: {type: string, description: What the set is for., maxLength: 1000}
        power-system-resources:
          $ref: '#/components/schemas/power-system-resources'
          description: The members with their aliases.

    # Errors
    problem:
      type: object
      description: Why a request failed, in the form of RFC 9457.
      required: [type]
      properties:
        type: {type: string, description: Identifies the kind of fault., maxLength: 2048, format: uri-reference}
        title: {type: string, description: The kind of fault in a few words., maxLength: 500}
        status: {type: integer, minimum: 100, maximum: 599, description: The HTTP status that the server chose.}
        detail:
          type: string
          description: What went wrong this time. Meant for people; do not parse it.
          maxLength: 500
        instance: {type: string, description: Identifies this one failure., maxLength: 2048, format: uri-reference}

    temporal-resolution-problem:
      type: object
      description: A problem that also lists the period lengths that the server offers.
      required: [type, supported-values]
      properties:
        type: {type: string, description: Identifies the kind of fault., maxLength: 2048, format: uri-reference}
        title: {type: string, description: The kind of fault in a few words., maxLength: 500}
        status: {type: integer, minimum: 100, maximum: 599, description: The HTTP status that the server chose.}
        detail:
          type: string
          description: What went wrong this time. Meant for people; do not parse it.
          maxLength: 500
        instance: {type: string, description: Identifies this one failure., maxLength: 2048, format: uri-reference}
        supported-values:
          type: array
          description: What `temporal-resolution` may be.
          maxItems: 100
          items: {$ref: '#/components/schemas/temporal-resolution'}
