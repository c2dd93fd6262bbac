openapi: 3.1.0
info:
  title: RTE Back Office Balancing
  version: "1.0"
  description: >-
    Read-only settlement data for balancing service providers on the French balancing mechanism:
    activations, activated offers, schedules, imbalance prices and monthly statements.
    An EDA is a balancing entity and an EDP is a scheduling entity. A chronicle is a series of
    points, numbered from midnight in France.
    Model-written from RTE's "User Guide: Back Office Balancing API", version 1.0.
servers:
  - url: https://digital.iservices.rte-france.com/pki/bob/v1
security:
  - PkiCertificate: []

paths:
  /activations/{eic_code}:
    get:
      operationId: getActivations
      summary: List volumes, imbalances and penalties by balancing entity and day.
      description: >-
        Expected volumes appear within 15 minutes of the end of a settlement period. Delivered
        volumes, imbalances and penalties follow by the end of the next month. The window is
        24 hours for BALANCING and at most 7 days for UPDATED, which returns unchanged chronicles
        too. Results are sorted by entity, then date, and come in pages of up to 100.
        Functional codes: BALANCING_COMMON_F01 to F14. Guide section 5.1.
      x-sandbox-path: /activations/sandbox/data
      parameters:
        - $ref: "#/components/parameters/EicCode"
        - $ref: "#/components/parameters/StartDate"
        - $ref: "#/components/parameters/EndDate"
        - $ref: "#/components/parameters/DateType"
        - $ref: "#/components/parameters/EdaCode"
        - $ref: "#/components/parameters/RetrieveHistory"
        - $ref: "#/components/parameters/Range"
      responses:
        "200":
          description: The last or only page.
          headers:
            Accept_Range:
              $ref: "#/components/headers/AcceptRange"
            Content_Range:
              $ref: "#/components/headers/ContentRange"
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/ActivationsReply"
        "206":
          description: A page after which more follow.
          headers:
            Accept_Range:
              $ref: "#/components/headers/AcceptRange"
            Content_Range:
              $ref: "#/components/headers/ContentRange"
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/ActivationsReply"
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "408": {$ref: "#/components/responses/RequestTimeout"}
        "413": {$ref: "#/components/responses/ReplyTooLarge"}
        "414": {$ref: "#/components/responses/UriTooLong"}
        "416": {$ref: "#/components/responses/RangeNotSatisfiable"}
        "429": {$ref: "#/components/responses/TooManyRequests"}
        "500": {$ref: "#/components/responses/InternalServerError"}
        "503": {$ref: "#/components/responses/ServiceUnavailable"}
        "509": {$ref: "#/components/responses/BandwidthLimitExceeded"}

  /activated_offers/{eic_code}:
    get:
      operationId: getActivatedOffers
      summary: List activated offers with their volumes, prices and remuneration.
      description: >-
        Data appears within 15 minutes of the end of a settlement period. The window is 24 hours
        for BALANCING and at most 7 days for UPDATED. Results are sorted by entity, then date,
        and come in pages of up to 100.
        Functional codes: BALANCING_ACTIVATED_OFFERS_01 and BALANCING_COMMON_F01 to F14.
        Guide section 5.2.
      x-sandbox-path: /activated_offers/sandbox/data
      parameters:
        - $ref: "#/components/parameters/EicCode"
        - $ref: "#/components/parameters/StartDate"
        - $ref: "#/components/parameters/EndDate"
        - $ref: "#/components/parameters/DateType"
        - name: offer_type
          in: query
          description: Keep only offers of this kind. Both kinds are returned when absent.
          schema:
            $ref: "#/components/schemas/OfferType"
        - $ref: "#/components/parameters/EdaCode"
        - $ref: "#/components/parameters/RetrieveHistory"
        - $ref: "#/components/parameters/Range"
      responses:
        "200":
          description: The last or only page.
          headers:
            Accept_Range:
              $ref: "#/components/headers/AcceptRange"
            Content_Range:
              $ref: "#/components/headers/ContentRange"
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/ActivatedOffersReply"
        "206":
          description: A page after which more follow.
          headers:
            Accept_Range:
              $ref: "#/components/headers/AcceptRange"
            Content_Range:
              $ref: "#/components/headers/ContentRange"
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/ActivatedOffersReply"
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "408": {$ref: "#/components/responses/RequestTimeout"}
        "413": {$ref: "#/components/responses/ReplyTooLarge"}
        "414": {$ref: "#/components/responses/UriTooLong"}
        "416": {$ref: "#/components/responses/RangeNotSatisfiable"}
        "429": {$ref: "#/components/responses/TooManyRequests"}
        "500": {$ref: "#/components/responses/InternalServerError"}
        "503": {$ref: "#/components/responses/ServiceUnavailable"}
        "509": {$ref: "#/components/responses/BandwidthLimitExceeded"}

  /activated_offers/id/{eic_code}/{technical_id}:
    get:
      operationId: getActivatedOffer
      summary: Fetch one version of an activated offer.
      description: >-
        An activation names its offers in `list_activated_offers`; this call gives their details.
        Functional codes: BALANCING_ACTIVATED_OFFERS_ID_01 and 02, BALANCING_COMMON_F05 and F14.
        Guide section 5.3.
      x-sandbox-path: /activated_offers/id/sandbox/data
      parameters:
        - $ref: "#/components/parameters/EicCode"
        - name: technical_id
          in: path
          required: true
          description: RTE's key for one version of one offer on one day.
          schema:
            type: integer
      responses:
        "200":
          description: The offer, if there is one.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/ActivatedOfferReply"
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "408": {$ref: "#/components/responses/RequestTimeout"}
        "413": {$ref: "#/components/responses/ReplyTooLarge"}
        "414": {$ref: "#/components/responses/UriTooLong"}
        "416": {$ref: "#/components/responses/RangeNotSatisfiable"}
        "429": {$ref: "#/components/responses/TooManyRequests"}
        "500": {$ref: "#/components/responses/InternalServerError"}
        "503": {$ref: "#/components/responses/ServiceUnavailable"}
        "509": {$ref: "#/components/responses/BandwidthLimitExceeded"}

  /schedules/{eic_code}:
    get:
      operationId: getSchedules
      summary: List the power schedules on which volumes and amounts were settled.
      description: >-
        Data appears within 15 minutes of the end of a settlement period. The window is 24 hours
        for SCHEDULE and at most 7 days for UPDATED. With neither `eda_code` nor `edp_code`, all
        of the provider's schedules are returned, per scheduling entity where there is one.
        A balancing entity that is a consumer, or has no scheduling entity, has no PA schedule.
        Results are sorted by entity, then date, and come in pages of up to 100.
        Functional codes: BALANCING_SCHEDULES_01 to 04, and BALANCING_COMMON_F01 to F14 except F07.
        Guide section 5.4.
      x-sandbox-path: /schedules/sandbox/data
      parameters:
        - $ref: "#/components/parameters/EicCode"
        - $ref: "#/components/parameters/StartDate"
        - $ref: "#/components/parameters/EndDate"
        - name: date_type
          in: query
          required: true
          description: Whether the window selects by the day scheduled or by the time of the last change.
          schema:
            $ref: "#/components/schemas/ScheduleDateType"
        - $ref: "#/components/parameters/EdaCode"
        - name: edp_code
          in: query
          description: Keep only this scheduling entity. It must belong to `eda_code` if both are given.
          schema:
            type: string
        - name: schedule_type
          in: query
          required: true
          description: Which of the three kinds of schedule to return.
          schema:
            $ref: "#/components/schemas/ScheduleType"
        - $ref: "#/components/parameters/RetrieveHistory"
        - $ref: "#/components/parameters/Range"
      responses:
        "200":
          description: The last or only page.
          headers:
            Accept_Range:
              $ref: "#/components/headers/AcceptRange"
            Content_Range:
              $ref: "#/components/headers/ContentRange"
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/SchedulesReply"
        "206":
          description: A page after which more follow.
          headers:
            Accept_Range:
              $ref: "#/components/headers/AcceptRange"
            Content_Range:
              $ref: "#/components/headers/ContentRange"
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/SchedulesReply"
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "408": {$ref: "#/components/responses/RequestTimeout"}
        "413": {$ref: "#/components/responses/ReplyTooLarge"}
        "414": {$ref: "#/components/responses/UriTooLong"}
        "416": {$ref: "#/components/responses/RangeNotSatisfiable"}
        "429": {$ref: "#/components/responses/TooManyRequests"}
        "500": {$ref: "#/components/responses/InternalServerError"}
        "503": {$ref: "#/components/responses/ServiceUnavailable"}
        "509": {$ref: "#/components/responses/BandwidthLimitExceeded"}

  /prea/{eic_code}:
    get:
      operationId: getPrea
      summary: Fetch the prices at which balancing imbalances are settled.
      description: >-
        The prices of day D are computed once D+3 is over, and are final. The window is at most
        24 hours. Functional codes: BALANCING_COMMON_F01, F03, F04, F06, F09 and F14.
        Guide section 5.5.
      x-sandbox-path: /prea/sandbox/data
      parameters:
        - $ref: "#/components/parameters/EicCode"
        - $ref: "#/components/parameters/StartDate"
        - $ref: "#/components/parameters/EndDate"
      responses:
        "200":
          description: The prices, if there are any.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/PreaReply"
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "408": {$ref: "#/components/responses/RequestTimeout"}
        "413": {$ref: "#/components/responses/ReplyTooLarge"}
        "414": {$ref: "#/components/responses/UriTooLong"}
        "416": {$ref: "#/components/responses/RangeNotSatisfiable"}
        "429": {$ref: "#/components/responses/TooManyRequests"}
        "500": {$ref: "#/components/responses/InternalServerError"}
        "503": {$ref: "#/components/responses/ServiceUnavailable"}
        "509": {$ref: "#/components/responses/BandwidthLimitExceeded"}

  /monthly_balance_report/{eic_code}:
    get:
      operationId: getMonthlyBalanceReport
      summary: Fetch a month's billing totals. Not yet available from RTE.
      description: >-
        RTE specifies this resource but marks it as not yet available, and gives it no functional
        codes. It is to hold, by the end of the next month, what RTE and the provider owe each
        other for one month of balancing. Guide section 5.6.
      x-sandbox-path: /monthly_balance_report/sandbox
      parameters:
        - $ref: "#/components/parameters/EicCode"
        - $ref: "#/components/parameters/BillingMonth"
        - $ref: "#/components/parameters/BalancingMonth"
      responses:
        "200":
          description: The report, if there is one.
          headers:
            Accept_Range:
              $ref: "#/components/headers/AcceptRange"
            Content_Range:
              $ref: "#/components/headers/ContentRange"
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/MonthlyBalanceReportReply"
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "408": {$ref: "#/components/responses/RequestTimeout"}
        "413": {$ref: "#/components/responses/ReplyTooLarge"}
        "414": {$ref: "#/components/responses/UriTooLong"}
        "416": {$ref: "#/components/responses/RangeNotSatisfiable"}
        "429": {$ref: "#/components/responses/TooManyRequests"}
        "500": {$ref: "#/components/responses/InternalServerError"}
        "503": {$ref: "#/components/responses/ServiceUnavailable"}
        "509": {$ref: "#/components/responses/BandwidthLimitExceeded"}

  /detailed_monthly_balance_report/{eic_code}:
    get:
      operationId: getDetailedMonthlyBalanceReport
      summary: Fetch a month's billing figures by entity and day. Not yet available from RTE.
      description: >-
        RTE specifies this resource but marks it as not yet available, and gives it no functional
        codes. Without filters it covers every balancing entity and every day of the month.
        Guide section 5.7.
      x-sandbox-path: /detailed_monthly_balance_report/sandbox
      parameters:
        - $ref: "#/components/parameters/EicCode"
        - $ref: "#/components/parameters/BillingMonth"
        - $ref: "#/components/parameters/BalancingMonth"
        - $ref: "#/components/parameters/EdaCode"
        - name: balancing_day
          in: query
          description: Keep only this day of delivery.
          schema:
            type: string
            format: date
      responses:
        "200":
          description: The reports, if there are any.
          headers:
            Accept_Range:
              $ref: "#/components/headers/AcceptRange"
            Content_Range:
              $ref: "#/components/headers/ContentRange"
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/DetailedMonthlyBalanceReportReply"
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "408": {$ref: "#/components/responses/RequestTimeout"}
        "413": {$ref: "#/components/responses/ReplyTooLarge"}
        "414": {$ref: "#/components/responses/UriTooLong"}
        "416": {$ref: "#/components/responses/RangeNotSatisfiable"}
        "429": {$ref: "#/components/responses/TooManyRequests"}
        "500": {$ref: "#/components/responses/InternalServerError"}
        "503": {$ref: "#/components/responses/ServiceUnavailable"}
        "509": {$ref: "#/components/responses/BandwidthLimitExceeded"}

components:
  securitySchemes:
    PkiCertificate:
      type: mutualTLS
      description: A client certificate issued by RTE. Testing and production each need their own.

  parameters:
    EicCode:
      name: eic_code
      in: path
      required: true
      description: Energy Identification Code of the provider whose data is wanted.
      schema:
        type: string
        minLength: 1
    StartDate:
      name: start_date
      in: query
      required: true
      description: Where the window begins, in whole seconds. Sent in UTC.
      schema:
        type: string
        format: date-time
        maxLength: 20
    EndDate:
      name: end_date
      in: query
      required: true
      description: Where the window ends, in whole seconds and later than `start_date`. Sent in UTC.
      schema:
        type: string
        format: date-time
        maxLength: 20
    DateType:
      name: date_type
      in: query
      required: true
      description: Whether the window selects by the day of delivery or by the time of the last change.
      schema:
        $ref: "#/components/schemas/DateType"
    EdaCode:
      name: eda_code
      in: query
      description: Keep only this balancing entity.
      schema:
        type: string
    RetrieveHistory:
      name: retrieve_history
      in: query
      description: Whether earlier versions are returned too.
      schema:
        $ref: "#/components/schemas/RetrieveHistory"
        default: "NO"
    Range:
      name: range
      in: query
      description: >-
        The page wanted, as `first-last`, counted from 1 with both ends included: `1-100`, then
        `101-200`. A page spans at most 100 results and cannot run backwards.
      schema:
        type: string
        pattern: "^[1-9][0-9]*-[1-9][0-9]*$"
    BillingMonth:
      name: billing_month
      in: query
      required: true
      description: A date in the month of invoicing, which must come after `balancing_month`.
      schema:
        type: string
        format: date
    BalancingMonth:
      name: balancing_month
      in: query
      required: true
      description: A date in the month of delivery.
      schema:
        type: string
        format: date

  headers:
    AcceptRange:
      description: The most results that one page can hold, such as `100`.
      x-aliases: [Accept-Range]
      schema:
        type: string
    ContentRange:
      description: The results in this page and how many exist, as `first-last/total`, such as `1-100/1080`.
      x-aliases: [Content-Range]
      schema:
        type: string
        pattern: "^[0-9]+-[0-9]+/[0-9]+$"
    RetryAfter:
      description: Seconds to wait before calling again.
      schema:
        type: integer
        minimum: 0

  responses:
    BadRequest:
      description: A parameter is missing, malformed or unknown, or the window breaks a rule.
      content:
        application/json:
          schema:
            $ref: "#/components/schemas/ErrorReport"
    Unauthorized:
      description: The caller could not be authenticated.
      content:
        application/json:
          schema:
            $ref: "#/components/schemas/ErrorReport"
    Forbidden:
      description: The caller has no right or no subscription to the resource, or the path lacks the EIC.
      content:
        application/json:
          schema:
            $ref: "#/components/schemas/ErrorReport"
    NotFound:
      description: There is no such resource or page.
      content:
        application/json:
          schema:
            $ref: "#/components/schemas/ErrorReport"
    RequestTimeout:
      description: The service behind the gateway did not answer in time.
      content:
        application/json:
          schema:
            $ref: "#/components/schemas/ErrorReport"
    ReplyTooLarge:
      description: The reply would exceed 2 MB. Ask for less.
      content:
        application/json:
          schema:
            $ref: "#/components/schemas/ErrorReport"
    UriTooLong:
      description: The address exceeds 2048 characters.
      content:
        application/json:
          schema:
            $ref: "#/components/schemas/ErrorReport"
    RangeNotSatisfiable:
      description: Nothing was found, as on a page past the last result.
      content:
        application/json:
          schema:
            $ref: "#/components/schemas/ErrorReport"
    TooManyRequests:
      description: The organisation has used up its calls for now.
      headers:
        Retry-After:
          $ref: "#/components/headers/RetryAfter"
      content:
        application/json:
          schema:
            $ref: "#/components/schemas/ErrorReport"
    InternalServerError:
      description: A technical fault that no other status covers.
      content:
        application/json:
          schema:
            $ref: "#/components/schemas/ErrorReport"
    ServiceUnavailable:
      description: The service is down for maintenance.
      content:
        application/json:
          schema:
            $ref: "#/components/schemas/ErrorReport"
    BandwidthLimitExceeded:
      description: The overall limit on client requests has been reached.
      content:
        application/json:
          schema:
            $ref: "#/components/schemas/ErrorReport"

  schemas:
    # Reply documents

    ActivationsReply:
      description: A page of activations. One may come without a list, and none as null.
      oneOf:
        - type: array
          items:
            $ref: "#/components/schemas/Activation"
        - $ref: "#/components/schemas/Activation"
        - type: "null"
    ActivatedOffersReply:
      description: A page of activated offers. One may come without a list, and none as null.
      oneOf:
        - type: array
          items:
            $ref: "#/components/schemas/ActivatedOffer"
        - $ref: "#/components/schemas/ActivatedOffer"
        - type: "null"
    ActivatedOfferReply:
      description: The offer with a given technical id. One may come without a list, and none as null.
      oneOf:
        - type: array
          items:
            $ref: "#/components/schemas/ActivatedOffer"
        - $ref: "#/components/schemas/ActivatedOffer"
        - type: "null"
    SchedulesReply:
      description: A page of schedules. One may come without a list, and none as null.
      oneOf:
        - type: array
          items:
            $ref: "#/components/schemas/Schedule"
        - $ref: "#/components/schemas/Schedule"
        - type: "null"
    PreaReply:
      description: Imbalance prices. One may come without a list, and none as null.
      oneOf:
        - type: array
          items:
            $ref: "#/components/schemas/Prea"
        - $ref: "#/components/schemas/Prea"
        - type: "null"
    MonthlyBalanceReportReply:
      description: A month's totals. One may come without a list, and none as null.
      oneOf:
        - type: array
          maxItems: 1
          items:
            $ref: "#/components/schemas/MonthlyBalanceReport"
        - $ref: "#/components/schemas/MonthlyBalanceReport"
        - type: "null"
    DetailedMonthlyBalanceReportReply:
      description: Detailed reports. One may come without a list, and none as null.
      oneOf:
        - type: array
          items:
            $ref: "#/components/schemas/DetailedMonthlyBalanceReport"
        - $ref: "#/components/schemas/DetailedMonthlyBalanceReport"
        - type: "null"

    # Activations (guide section 5.1)

    Activation:
      description: >-
        All that was activated on one balancing entity during one French day, across its offers.
        Chronicles have 5-minute steps, and a step that is not listed has no value.
      type: object
      required: [activation_id, start_date, end_date, eda_code, revision_number, updated_date]
      properties:
        activation_id:
          description: The entity's code and the day, such as `EDACODE1_2019-01-24`.
          type: string
        start_date:
          description: Midnight in France at which the day begins.
          type: string
          format: date-time
        end_date:
          description: The next midnight in France, excluded.
          type: string
          format: date-time
        eda_code:
          description: The balancing entity.
          type: string
        revision_number:
          description: Version, from 1. Changes made on the day itself move only `updated_date`.
          type: integer
          minimum: 1
        updated_date:
          description: When the activation last changed.
          type: string
          format: date-time
        vat_up_chronical:
          description: Upward energy expected in theory.
          type: array
          items:
            $ref: "#/components/schemas/VolumePoint"
        vat_down_chronical:
          description: Downward energy expected in theory.
          type: array
          items:
            $ref: "#/components/schemas/VolumePoint"
        vae_up_chronical:
          description: Upward energy expected in practice, from the effective schedule.
          type: array
          items:
            $ref: "#/components/schemas/VolumePoint"
        vae_down_chronical:
          description: Downward energy expected in practice, from the effective schedule.
          type: array
          items:
            $ref: "#/components/schemas/VolumePoint"
        vr_up_chronical:
          description: Upward energy delivered.
          type: array
          items:
            $ref: "#/components/schemas/VolumePoint"
        vr_down_chronical:
          description: Downward energy delivered.
          type: array
          items:
            $ref: "#/components/schemas/VolumePoint"
        eap_chronical:
          description: Energy counted as positive balancing imbalance.
          type: array
          items:
            $ref: "#/components/schemas/VolumePoint"
        ean_chronical:
          description: Energy counted as negative balancing imbalance.
          type: array
          items:
            $ref: "#/components/schemas/VolumePoint"
        valo_eap_chronical:
          description: What the positive imbalance is worth.
          type: array
          items:
            $ref: "#/components/schemas/AmountPoint"
        valo_ean_chronical:
          description: What the negative imbalance is worth.
          type: array
          items:
            $ref: "#/components/schemas/AmountPoint"
        vdef_chronical:
          description: Energy counted as a failure to deliver.
          type: array
          items:
            $ref: "#/components/schemas/VolumePoint"
        penalty_chronical:
          description: Charges for failing to deliver.
          type: array
          items:
            $ref: "#/components/schemas/AmountPoint"
        startup_chronical:
          description: The day's start-ups, for a thermal entity.
          type: array
          items:
            $ref: "#/components/schemas/Startup"
          x-aliases: [Startup_chronical, startingup-chronical]
        activated_offer_chronical:
          description: Which kinds of offer were active. None was in a step that is not listed.
          type: array
          items:
            $ref: "#/components/schemas/OfferTypologyPoint"
          x-aliases: [activated_offer_typology_chronical]
        list_activated_offers:
          description: The offers behind these volumes.
          type: array
          items:
            $ref: "#/components/schemas/ActivatedOfferLink"
    VolumePoint:
      description: The energy of one 5-minute step.
      type: object
      required: [position, value, revision_number, updated_date]
      properties:
        position:
          description: Rank of the 5-minute step, from 1 at midnight in France.
          type: integer
          minimum: 1
          maximum: 300
        value:
          description: MWh, to 3 decimals.
          type: number
        revision_number:
          description: Version of this point, from 1.
          type: integer
          minimum: 1
        updated_date:
          description: When this point last changed.
          type: string
          format: date-time
    AmountPoint:
      description: The money of one 5-minute step.
      type: object
      required: [position, value, revision_number, updated_date]
      properties:
        position:
          description: Rank of the 5-minute step, from 1 at midnight in France.
          type: integer
          minimum: 1
          maximum: 300
        value:
          description: Euros, to 2 decimals.
          type: number
        revision_number:
          description: Version of this point, from 1.
          type: integer
          minimum: 1
        updated_date:
          description: When this point last changed.
          type: string
          format: date-time
    OfferTypologyPoint:
      description: The kinds of offer active during one 5-minute step.
      type: object
      required: [position, value, revision_number, updated_date]
      properties:
        position:
          description: Rank of the 5-minute step, from 1 at midnight in France.
          type: integer
          minimum: 1
          maximum: 300
        value:
          description: 0 for specific offers only, 1 for standard replacement reserve only, 2 for both.
          type: integer
          minimum: 0
          maximum: 2
        revision_number:
          description: Version of this point, from 1.
          type: integer
          minimum: 1
        updated_date:
          description: When this point last changed.
          type: string
          format: date-time
    Startup:
      description: One start of a thermal entity, with its energy and cost.
      type: object
      required: [start_date, end_date, start_offer_index, energy, startup_fee, revision_number, updated_date]
      properties:
        start_date:
          description: When the start-up period begins.
          type: string
          format: date-time
        end_date:
          description: When the start-up period ends.
          type: string
          format: date-time
        start_offer_index:
          description: Rank among the entity's starts that day, from 1.
          type: integer
          minimum: 1
        energy:
          description: MWh over the whole period, to 3 decimals.
          type: number
        startup_fee:
          description: Fixed cost of starting, in euros to 2 decimals.
          type: number
        revision_number:
          description: Version of these figures, from 1.
          type: integer
          minimum: 1
        updated_date:
          description: When these figures last changed.
          type: string
          format: date-time
    ActivatedOfferLink:
      description: A pointer from an activation to one of its offers.
      type: object
      required: [technical_id, href]
      properties:
        technical_id:
          description: The key by which to fetch the offer.
          type: integer
        href:
          description: RTE's link to the offer. Its form is not the resource's address, so use `technical_id`.
          type: string

    # Activated offers (guide sections 5.2 and 5.3)

    ActivatedOffer:
      description: >-
        One version of an offer that RTE activated, with what it earns. Later checks of delivery
        change the activation, not the offer. Chronicles have 5-minute steps, and a step that is
        not listed has no value.
      type: object
      required:
        - activated_offer_id
        - eda_code
        - start_date
        - end_date
        - offer_type
        - is_start_offer
        - revision_number
        - updated_date
        - offer_flow_direction
        - technical_id
        - offer_reference
      properties:
        activated_offer_id:
          description: >-
            Shared by all versions: the SyGA id of a specific offer, the TOPASE mRID of a standard
            one, or an id starting with `BO` for an additional or exceptional one.
          type: [string, integer]
        eda_code:
          description: The balancing entity.
          type: string
        start_date:
          description: Where the period for which the offer was submitted begins.
          type: string
          format: date-time
        end_date:
          description: Where the period for which the offer was submitted ends.
          type: string
          format: date-time
        offer_type:
          description: Specific or standard.
          $ref: "#/components/schemas/OfferType"
        is_start_offer:
          description: Whether a start-up is tied to this offer.
          type: boolean
        revision_number:
          description: Version of the offer, from 1.
          type: integer
          minimum: 1
        updated_date:
          description: When the offer last changed.
          type: string
          format: date-time
        offer_flow_direction:
          description: Upward or downward.
          $ref: "#/components/schemas/FlowDirection"
        technical_id:
          description: RTE's key for this offer, day and version. Each version has a new one.
          type: integer
        offer_reference:
          description: >-
            The provider's own id for a specific offer, such as `18322_1_5`, or the mRID of a
            standard one. Starts with `BO` when RTE entered the offer from a call or a fax.
          type: string
        vc_chronical:
          description: Energy that is paid for, and why it was called.
          type: array
          items:
            $ref: "#/components/schemas/CommercialVolumePoint"
        prices_chronical:
          description: Prices, without start-up cost.
          type: array
          items:
            $ref: "#/components/schemas/PricePoint"
        effective_prices_chronical:
          description: Prices with the start-up cost spread in. Only with a start-up.
          type: array
          items:
            $ref: "#/components/schemas/EffectivePricePoint"
          x-aliases: [effective_price_chronical]
        remuneration_chronical:
          description: Volume times price, without start-up cost.
          type: array
          items:
            $ref: "#/components/schemas/AmountPoint"
          x-aliases: [compensation_chronical]
        remuneration_startingup_chronical:
          description: Volume times effective price, for each step of `remuneration_chronical`. Only with a start-up.
          type: array
          items:
            $ref: "#/components/schemas/AmountPoint"
    CommercialVolumePoint:
      description: The energy paid for in one 5-minute step.
      type: object
      required: [position, reason, value, revision_number, updated_date]
      properties:
        position:
          description: Rank of the 5-minute step, from 1 at midnight in France.
          type: integer
          minimum: 1
          maximum: 300
        reason:
          description: The need that the energy met.
          $ref: "#/components/schemas/ActivationReason"
        value:
          description: MWh, to 3 decimals.
          type: number
        revision_number:
          description: Version of this point, from 1.
          type: integer
          minimum: 1
        updated_date:
          description: When this point last changed.
          type: string
          format: date-time
    PricePoint:
      description: The price that applies in one 5-minute step.
      type: object
      required: [position, remuneration_price_value, revision_number, updated_date]
      properties:
        position:
          description: Rank of the 5-minute step, from 1 at midnight in France.
          type: integer
          minimum: 1
          maximum: 300
        remuneration_price_value:
          description: The offer's own price or the clearing price, in euros per MWh to 2 decimals.
          type: number
        revision_number:
          description: Version of this point, from 1.
          type: integer
          minimum: 1
        updated_date:
          description: When this point last changed.
          type: string
          format: date-time
    EffectivePricePoint:
      description: The price of a specific offer in one 5-minute step, start-up cost included.
      type: object
      required: [position, effective_price_value, revision_number, updated_date]
      properties:
        position:
          description: Rank of the 5-minute step, from 1 at midnight in France.
          type: integer
          minimum: 1
          maximum: 300
        effective_price_value:
          description: Offer price + start-up cost / start-up energy, in euros per MWh to 2 decimals.
          type: number
        starting_cost_updated_time:
          description: When the start-up cost last changed. Documented only for an offer fetched by its id.
          type: string
          format: date-time
        revision_number:
          description: Version of this point, from 1.
          type: integer
          minimum: 1
        updated_date:
          description: When this point last changed.
          type: string
          format: date-time

    # Schedules (guide section 5.4)

    Schedule:
      description: The planned power of one entity over one French day.
      type: object
      required:
        - start_date
        - end_date
        - revision_number
        - business_type
        - schedule_type
        - updated_date
        - registered_resource
        - schedule_level
        - sender_eic
        - sender_name
        - resolution
      properties:
        start_date:
          description: Where the period covered begins.
          type: string
          format: date-time
        end_date:
          description: Where the period covered ends.
          type: string
          format: date-time
        revision_number:
          description: Version of the schedule, from 1.
          type: integer
          minimum: 1
        business_type:
          description: The kind of power that the points give.
          $ref: "#/components/schemas/BusinessType"
        schedule_type:
          description: Which of the three kinds of schedule this is.
          $ref: "#/components/schemas/ScheduleType"
        updated_date:
          description: When the schedule last changed.
          type: string
          format: date-time
        registered_resource:
          description: Code of the entity scheduled; `schedule_level` tells its kind.
          type: string
        schedule_level:
          description: Whether the entity is a balancing or a scheduling entity.
          $ref: "#/components/schemas/ScheduleLevel"
        sender_eic:
          description: Energy Identification Code of the provider.
          type: string
        sender_name:
          description: What the provider is called.
          type: string
        resolution:
          description: Length of one step.
          $ref: "#/components/schemas/Resolution"
        points:
          description: Breakpoints, starting at position 1. Each holds until the next.
          type: array
          items:
            $ref: "#/components/schemas/SchedulePoint"
          x-aliases: [POINTS]
    SchedulePoint:
      description: A level of power that holds from the start of its step until the next point.
      type: object
      required: [position, quantity]
      properties:
        position:
          description: Rank of the 5-minute step, from 1 at midnight in France.
          type: integer
          minimum: 1
          maximum: 300
        quantity:
          description: MW, to 3 decimals.
          type: number

    # Imbalance prices (guide section 5.5)

    Prea:
      description: The prices at which balancing imbalances are settled over one period.
      type: object
      required: [start_date, end_date]
      properties:
        start_date:
          description: Where the period covered begins.
          type: string
          format: date-time
        end_date:
          description: Where the period covered ends.
          type: string
          format: date-time
        preap_chronical:
          description: Prices for positive imbalances, in RTE's order, which may be latest first.
          type: array
          items:
            $ref: "#/components/schemas/PreaPoint"
        prean_chronical:
          description: Prices for negative imbalances, in RTE's order, which may be latest first.
          type: array
          items:
            $ref: "#/components/schemas/PreaPoint"
    PreaPoint:
      description: The imbalance price of one settlement period.
      type: object
      required: [position, value, updated_date]
      properties:
        position:
          description: Rank of the period in the day, from 1. Periods last 30 minutes in version 1.0 of the guide.
          type: integer
          minimum: 1
        value:
          description: Euros per MWh.
          type: number
        updated_date:
          description: When this price last changed.
          type: string
          format: date-time

    # Monthly reports (guide sections 5.6 and 5.7)

    MonthlyBalanceReport:
      description: The provider's totals for one month of delivery, as invoiced in one month.
      type: object
      required:
        - billing_month
        - balancing_month
        - upward_commercial_volume
        - downward_commercial_volume
        - upward_cv_remuneration
        - downward_cv_remuneration
        - startingup_remuneration
        - eap_volume
        - ean_volume
        - eap_value
        - ean_value
        - def_volume
        - penalties
      properties:
        billing_month:
          description: A date in the month of invoicing.
          type: string
          format: date
        balancing_month:
          description: A date in the month of delivery.
          type: string
          format: date
        upward_commercial_volume:
          description: Energy activated upward, in MWh to 3 decimals.
          type: number
        downward_commercial_volume:
          description: Energy activated downward, in MWh to 3 decimals.
          type: number
        upward_cv_remuneration:
          description: Payment for the upward energy, in euros to 2 decimals.
          type: number
        downward_cv_remuneration:
          description: Payment for the downward energy, in euros to 2 decimals.
          type: number
        startingup_remuneration:
          description: Payment for start-ups, in euros to 2 decimals.
          type: number
        eap_volume:
          description: Positive balancing imbalance, in MWh to 3 decimals.
          type: number
        ean_volume:
          description: Negative balancing imbalance, in MWh to 3 decimals.
          type: number
        eap_value:
          description: What the positive imbalance is worth, in euros to 2 decimals.
          type: number
        ean_value:
          description: What the negative imbalance is worth, in euros to 2 decimals.
          type: number
        def_volume:
          description: Energy counted as a failure to deliver, in MWh to 3 decimals.
          type: number
        penalties:
          description: Charges for failing to deliver, in euros to 2 decimals.
          type: number
        bill_list:
          description: What RTE charges the provider.
          type: array
          items:
            $ref: "#/components/schemas/Bill"
        order_list:
          description: What the provider charges RTE.
          type: array
          items:
            $ref: "#/components/schemas/Order"
        penalty_bill_list:
          description: What RTE charges the provider in penalties.
          type: array
          items:
            $ref: "#/components/schemas/PenaltyBill"
    Bill:
      description: An invoice or credit note from RTE.
      type: object
      required: [bill_number, bill_amount]
      properties:
        bill_number:
          description: RTE's reference, such as `FAC2`.
          type: string
        bill_amount:
          description: Euros charged to the provider, to 2 decimals.
          type: number
    Order:
      description: A purchase order from RTE, against which the provider invoices.
      type: object
      required: [order_number, order_amount]
      properties:
        order_number:
          description: RTE's reference, such as `CA123`.
          type: string
        order_amount:
          description: Euros charged to RTE, to 2 decimals.
          type: number
    PenaltyBill:
      description: An invoice or credit note from RTE for penalties.
      type: object
      properties:
        penalty_bill_number:
          description: RTE's reference, such as `FAC2`.
          type: string
        penalty_bill_amount:
          description: Euros charged to the provider, to 2 decimals.
          type: number
    DetailedMonthlyBalanceReport:
      description: One month of delivery, as invoiced in one month, split by balancing entity and day.
      type: object
      required: [billing_month, balancing_month]
      properties:
        billing_month:
          description: A date in the month of invoicing.
          type: string
          format: date
        balancing_month:
          description: A date in the month of delivery.
          type: string
          format: date
        eda_day_chronicals:
          description: One entry for each entity and day.
          type: array
          items:
            $ref: "#/components/schemas/DailyBalance"
    DailyBalance:
      description: The totals of one balancing entity for one day.
      type: object
      required:
        - eda_code
        - balancing_day
        - upward_commercial_volume
        - downward_commercial_volume
        - upward_cv_remuneration
        - downward_cv_remuneration
        - startingup_remuneration
        - eap_volume
        - ean_volume
        - eap_value
        - ean_value
        - def_volume
        - penalties
      properties:
        eda_code:
          description: The balancing entity.
          type: string
        balancing_day:
          description: The day of delivery.
          type: string
          format: date
        upward_commercial_volume:
          description: Energy activated upward, in MWh to 3 decimals.
          type: number
        downward_commercial_volume:
          description: Energy activated downward, in MWh to 3 decimals.
          type: number
        upward_cv_remuneration:
          description: Payment for the upward energy, in euros to 2 decimals.
          type: number
        downward_cv_remuneration:
          description: Payment for the downward energy, in euros to 2 decimals.
          type: number
        startingup_remuneration:
          description: Payment for start-ups, in euros to 2 decimals.
          type: number
        eap_volume:
          description: Positive balancing imbalance, in MWh to 3 decimals.
          type: number
        ean_volume:
          description: Negative balancing imbalance, in MWh to 3 decimals.
          type: number
        eap_value:
          description: What the positive imbalance is worth, in euros to 2 decimals.
          type: number
        ean_value:
          description: What the negative imbalance is worth, in euros to 2 decimals.
          type: number
        def_volume:
          description: Energy counted as a failure to deliver, in MWh to 3 decimals.
          type: number
        penalties:
          description: Charges for failing to deliver, in euros to 2 decimals.
          type: number
        bill_list:
          description: What RTE charges the provider.
          type: array
          items:
            $ref: "#/components/schemas/DailyBill"
        order_list:
          description: What the provider charges RTE.
          type: array
          items:
            $ref: "#/components/schemas/DailyOrder"
        penalty_bill_list:
          description: What RTE charges the provider in penalties.
          type: array
          items:
            $ref: "#/components/schemas/DailyPenaltyBill"
    DailyBill:
      description: What RTE's invoices or credit notes charge for one entity and day.
      type: object
      required: [bill_numbers, bill_amount]
      properties:
        bill_numbers:
          description: RTE's references as one text, such as `FAC2`.
          type: string
        bill_amount:
          description: Euros charged to the provider, to 2 decimals.
          type: number
    DailyOrder:
      description: What RTE's purchase orders cover for one entity and day.
      type: object
      required: [order_numbers, order_amount]
      properties:
        order_numbers:
          description: RTE's references as one text, such as `CA123`.
          type: string
        order_amount:
          description: Euros charged to RTE, to 2 decimals.
          type: number
    DailyPenaltyBill:
      description: What RTE's penalty invoices or credit notes charge for one entity and day.
      type: object
      required: [penalty_bill_numbers, penalty_bill_amount]
      properties:
        penalty_bill_numbers:
          description: RTE's references as one text, such as `FAC2`.
          type: string
        penalty_bill_amount:
          description: Euros charged to the provider, to 2 decimals.
          type: number

    # Errors (guide section 6)

    ErrorReport:
      description: Why a call failed.
      type: object
      required: [error]
      properties:
        error:
          description: A code for programs to act on. `FunctionalErrorCode` lists the documented ones.
          type: string
          x-aliases: [error_code]
        error_description:
          description: The cause, worded for people.
          type: string
        error_uri:
          description: Where to read more. May be empty.
          type: string
        error_details:
          description: What RTE's support needs to trace the call.
          $ref: "#/components/schemas/ErrorDetails"
    ErrorDetails:
      description: What identifies a failed call.
      type: object
      properties:
        transaction_id:
          description: Unique to the call. Quote it when reporting an incident to RTE.
          type: string
    FunctionalErrorCode:
      description: >-
        The documented values of an error report's `error`. BALANCING_COMMON_F05 and F14 come with
        status 403, the others with 400.
      type: string
      enum:
        - BALANCING_COMMON_F01
        - BALANCING_COMMON_F02
        - BALANCING_COMMON_F03
        - BALANCING_COMMON_F04
        - BALANCING_COMMON_F05
        - BALANCING_COMMON_F06
        - BALANCING_COMMON_F07
        - BALANCING_COMMON_F08
        - BALANCING_COMMON_F09
        - BALANCING_COMMON_F10
        - BALANCING_COMMON_F11
        - BALANCING_COMMON_F12
        - BALANCING_COMMON_F13
        - BALANCING_COMMON_F14
        - BALANCING_ACTIVATED_OFFERS_01
        - BALANCING_ACTIVATED_OFFERS_ID_01
        - BALANCING_ACTIVATED_OFFERS_ID_02
        - BALANCING_SCHEDULES_01
        - BALANCING_SCHEDULES_02
        - BALANCING_SCHEDULES_03
        - BALANCING_SCHEDULES_04

    # Enumerations

    DateType:
      description: What a window selects by. BALANCING is the day of delivery, UPDATED the time of the last change.
      type: string
      enum: [UPDATED, BALANCING]
    ScheduleDateType:
      description: What a window selects by. SCHEDULE is the day scheduled, UPDATED the time of the last change.
      type: string
      enum: [UPDATED, SCHEDULE]
    RetrieveHistory:
      description: YES asks for every published version, NO for the latest only.
      type: string
      enum: ["YES", "NO"]
    OfferType:
      description: STDRR is the standard replacement reserve product (TERRE), SPECIFIC an offer particular to RTE.
      type: string
      enum: [STDRR, SPECIFIC]
    FlowDirection:
      description: UP adds energy to the grid, DOWN takes energy off it.
      type: string
      enum: [UP, DOWN]
    ActivationReason:
      description: >-
        Why RTE called an offer. P=C is the balance of production and consumption, RSO a network
        constraint, MAR margins, SSY system services.
      type: string
      enum: ["P=C", RSO, MAR, SSY]
    ScheduleType:
      description: >-
        PA is the call schedule, PM the running schedule that the provider sent, PM_EFFECTIVE the
        running schedule as RTE traced it. The last equals PA when nothing was activated.
      type: string
      enum: [PA, PM, PM_EFFECTIVE]
    ScheduleLevel:
      description: EDA for a balancing entity, EDP for a scheduling entity.
      type: string
      enum: [EDA, EDP]
    BusinessType:
      description: The kind of power in a schedule. P0 is the only one documented.
      type: string
      enum: [P0]
    Resolution:
      description: The step of a schedule, as an ISO 8601 duration. Only 5 minutes is documented.
      type: string
      enum: [PT5M]
