openapi: 3.0.3
info:
  title: Lucerna API
  version: '1'
  description: |-
    All that a customer can do in the portal. Log in at `/api/v1/auth/login/`, then send the token as `Authorization: Bearer …`.

    Amounts are strings, in euros. A period includes its `first_date` and `last_date`. Texts follow `Accept-Language` (`it` or `en`). Fields, enum values and error codes may be added at any time.
paths:
  /api/v1/auth/register/:
    post:
      operationId: register
      description: A mail asks to confirm the address. The answer is the same if the
        address already has a login.
      summary: Create a login
      tags:
      - Login
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/RegistrationRequest'
        required: true
      security:
      - token: []
      - {}
      responses:
        '202':
          description: Accepted
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`invalid_input`, `malformed_request`'
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`unsupported_media_type`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        invalid_input: 400
        malformed_request: 400
        unsupported_media_type: 415
        throttled: 429
  /api/v1/auth/verify-email/:
    post:
      operationId: verify_email
      summary: Confirm an e-mail address, new or changed
      tags:
      - Login
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/MailedKeyRequest'
        required: true
      security:
      - token: []
      - {}
      responses:
        '204':
          description: No Content
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`invalid_input`, `malformed_request`'
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`unsupported_media_type`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        invalid_input: 400
        malformed_request: 400
        unsupported_media_type: 415
        throttled: 429
  /api/v1/auth/login/:
    post:
      operationId: log_in
      description: |-
        On `two_factor_required`, send the same again with a `code`. On `email_not_verified`, the mail that
        confirms the address has been sent again.
      summary: Get a token for this device
      tags:
      - Login
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/LoginRequest'
        required: true
      security:
      - token: []
      - {}
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Token'
          description: OK
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`invalid_input`, `malformed_request`'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`invalid_credentials`, `email_not_verified`, `two_factor_required`'
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`unsupported_media_type`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        invalid_input: 400
        malformed_request: 400
        unsupported_media_type: 415
        throttled: 429
        invalid_credentials: 401
        email_not_verified: 401
        two_factor_required: 401
  /api/v1/auth/logout/:
    post:
      operationId: log_out
      summary: End this device's token
      tags:
      - Login
      security:
      - token: []
      responses:
        '204':
          description: No Content
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        not_authenticated: 401
        throttled: 429
  /api/v1/auth/password-reset/:
    post:
      operationId: request_password_reset
      description: The answer is the same whether or not the address has a login.
      summary: Ask for a link to set a new password
      tags:
      - Login
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/EmailRequest'
        required: true
      security:
      - token: []
      - {}
      responses:
        '202':
          description: Accepted
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`invalid_input`, `malformed_request`'
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`unsupported_media_type`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        invalid_input: 400
        malformed_request: 400
        unsupported_media_type: 415
        throttled: 429
  /api/v1/auth/password-reset/confirm/:
    post:
      operationId: reset_password
      description: Every device is logged out.
      summary: Set a new password with the mailed key
      tags:
      - Login
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PasswordResetRequest'
        required: true
      security:
      - token: []
      - {}
      responses:
        '204':
          description: No Content
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`invalid_input`, `malformed_request`'
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`unsupported_media_type`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        invalid_input: 400
        malformed_request: 400
        unsupported_media_type: 415
        throttled: 429
  /api/v1/me/:
    get:
      operationId: get_me
      summary: Show the login
      parameters:
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The `ETag` of a copy that you hold.
      tags:
      - Account
      security:
      - token: []
      responses:
        '200':
          headers:
            ETag:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Me'
          description: OK
        '304':
          headers:
            ETag:
              schema:
                type: string
          description: Not Modified
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        not_authenticated: 401
        throttled: 429
    patch:
      operationId: update_me
      summary: Change the login's preferences
      tags:
      - Account
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedPreferencesRequest'
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Me'
          description: OK
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`invalid_input`, `malformed_request`'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`unsupported_media_type`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        invalid_input: 400
        malformed_request: 400
        not_authenticated: 401
        unsupported_media_type: 415
        throttled: 429
  /api/v1/me/password/:
    post:
      operationId: change_password
      description: Every other device and browser is logged out.
      summary: Change the password
      tags:
      - Account
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PasswordChangeRequest'
        required: true
      security:
      - token: []
      responses:
        '204':
          description: No Content
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`invalid_input`, `malformed_request`'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`unsupported_media_type`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        invalid_input: 400
        malformed_request: 400
        not_authenticated: 401
        unsupported_media_type: 415
        throttled: 429
  /api/v1/me/email-change/:
    post:
      operationId: change_email
      description: It changes once the key mailed to the new address is confirmed.
      summary: Ask to change the login's address
      tags:
      - Account
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/EmailChangeRequest'
        required: true
      security:
      - token: []
      responses:
        '202':
          description: Accepted
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`invalid_input`, `malformed_request`'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`unsupported_media_type`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        invalid_input: 400
        malformed_request: 400
        not_authenticated: 401
        unsupported_media_type: 415
        throttled: 429
    delete:
      operationId: cancel_email_change
      summary: Call off a change of address
      tags:
      - Account
      security:
      - token: []
      responses:
        '204':
          description: No Content
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        not_authenticated: 401
        throttled: 429
  /api/v1/me/devices/:
    get:
      operationId: list_devices
      summary: List the devices that are logged in
      parameters:
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The `ETag` of a copy that you hold.
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
        description: Comes in the `next` link of the page before.
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 100
          minimum: 1
          default: 20
      tags:
      - Account
      security:
      - token: []
      responses:
        '200':
          headers:
            ETag:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DevicePage'
          description: OK
        '304':
          headers:
            ETag:
              schema:
                type: string
          description: Not Modified
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`invalid_input`'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        invalid_input: 400
        not_authenticated: 401
        throttled: 429
  /api/v1/me/devices/{device_id}/:
    delete:
      operationId: log_out_device
      summary: Log a device out
      parameters:
      - in: path
        name: device_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - Account
      security:
      - token: []
      responses:
        '204':
          description: No Content
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_found`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        not_authenticated: 401
        not_found: 404
        throttled: 429
  /api/v1/me/two-factor/setup/:
    post:
      operationId: set_up_two_factor
      description: Activate it from the same device within 15 minutes.
      summary: Get a secret for an authenticator app
      tags:
      - Account
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ConfirmationRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/TwoFactorSetup'
          description: OK
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`invalid_input`, `malformed_request`'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`two_factor_already_on`'
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`unsupported_media_type`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        invalid_input: 400
        malformed_request: 400
        not_authenticated: 401
        unsupported_media_type: 415
        throttled: 429
        two_factor_already_on: 409
  /api/v1/me/two-factor/activate/:
    post:
      operationId: activate_two_factor
      summary: Turn two-factor login on, with a first code from the app
      tags:
      - Account
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/TwoFactorCodeRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/RecoveryCodes'
          description: OK
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`invalid_input`, `malformed_request`'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`two_factor_not_set_up`'
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`unsupported_media_type`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        invalid_input: 400
        malformed_request: 400
        not_authenticated: 401
        unsupported_media_type: 415
        throttled: 429
        two_factor_not_set_up: 409
  /api/v1/me/two-factor/deactivate/:
    post:
      operationId: deactivate_two_factor
      summary: Turn two-factor login off
      tags:
      - Account
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ConfirmationRequest'
        required: true
      security:
      - token: []
      responses:
        '204':
          description: No Content
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`invalid_input`, `malformed_request`'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`unsupported_media_type`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        invalid_input: 400
        malformed_request: 400
        not_authenticated: 401
        unsupported_media_type: 415
        throttled: 429
  /api/v1/me/two-factor/recovery-codes/:
    post:
      operationId: get_recovery_codes
      summary: Show the recovery codes, or replace them
      tags:
      - Account
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/RecoveryCodesQuestionRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/RecoveryCodes'
          description: OK
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`invalid_input`, `malformed_request`'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`two_factor_off`'
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`unsupported_media_type`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        invalid_input: 400
        malformed_request: 400
        not_authenticated: 401
        unsupported_media_type: 415
        throttled: 429
        two_factor_off: 409
  /api/v1/customers/:
    get:
      operationId: list_customers
      summary: List the people and businesses whose bills this login looks after
      parameters:
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The `ETag` of a copy that you hold.
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
        description: Comes in the `next` link of the page before.
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 100
          minimum: 1
          default: 20
      tags:
      - Account
      security:
      - token: []
      responses:
        '200':
          headers:
            ETag:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CustomerPage'
          description: OK
        '304':
          headers:
            ETag:
              schema:
                type: string
          description: Not Modified
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`invalid_input`'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        invalid_input: 400
        not_authenticated: 401
        throttled: 429
  /api/v1/customers/{customer_id}/:
    get:
      operationId: get_customer
      summary: Show a customer
      parameters:
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The `ETag` of a copy that you hold.
      - in: path
        name: customer_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - Account
      security:
      - token: []
      responses:
        '200':
          headers:
            ETag:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Customer'
          description: OK
        '304':
          headers:
            ETag:
              schema:
                type: string
          description: Not Modified
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_found`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        not_authenticated: 401
        not_found: 404
        throttled: 429
    patch:
      operationId: update_customer
      description: Bills already issued keep the details that they were made out to.
      summary: Change a customer's contact details
      parameters:
      - in: path
        name: customer_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - Account
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedContactDetailsRequest'
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Customer'
          description: OK
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`invalid_input`, `malformed_request`'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_found`'
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`unsupported_media_type`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        invalid_input: 400
        malformed_request: 400
        not_authenticated: 401
        not_found: 404
        unsupported_media_type: 415
        throttled: 429
  /api/v1/me/data-export/:
    post:
      operationId: export_my_data
      summary: Download all that is held about this login
      tags:
      - Account
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ConfirmationRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/zip:
              schema:
                type: string
                format: binary
          description: OK
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`invalid_input`, `malformed_request`'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`unsupported_media_type`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        invalid_input: 400
        malformed_request: 400
        not_authenticated: 401
        unsupported_media_type: 415
        throttled: 429
  /api/v1/me/closure/:
    get:
      operationId: check_closure
      summary: Say what keeps the account from being closed
      parameters:
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The `ETag` of a copy that you hold.
      tags:
      - Account
      security:
      - token: []
      responses:
        '200':
          headers:
            ETag:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Closure'
          description: OK
        '304':
          headers:
            ETag:
              schema:
                type: string
          description: Not Modified
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        not_authenticated: 401
        throttled: 429
    post:
      operationId: close_account
      description: Only what proves a contract, a bill or a payment is kept.
      summary: Close the account for good
      tags:
      - Account
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ConfirmationRequest'
        required: true
      security:
      - token: []
      responses:
        '204':
          description: No Content
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`invalid_input`, `malformed_request`'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`closure_refused`'
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`unsupported_media_type`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        invalid_input: 400
        malformed_request: 400
        not_authenticated: 401
        unsupported_media_type: 415
        throttled: 429
        closure_refused: 409
  /api/v1/home/:
    get:
      operationId: get_home
      summary: Show what is owed, each supply at a glance, and what needs the customer
      parameters:
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The `ETag` of a copy that you hold.
      tags:
      - Home
      security:
      - token: []
      responses:
        '200':
          headers:
            ETag:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Home'
          description: OK
        '304':
          headers:
            ETag:
              schema:
                type: string
          description: Not Modified
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        not_authenticated: 401
        throttled: 429
  /api/v1/bills/:
    get:
      operationId: list_bills
      summary: List bills, newest first
      parameters:
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The `ETag` of a copy that you hold.
      - in: query
        name: contract_id
        schema:
          type: string
          format: uuid
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
        description: Comes in the `next` link of the page before.
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 100
          minimum: 1
          default: 20
      - in: query
        name: settlement
        schema:
          enum:
          - open
          - settled
          type: string
          minLength: 1
      - in: query
        name: year
        schema:
          type: integer
          maximum: 9999
          minimum: 1
        description: Of issue.
      tags:
      - Bills
      security:
      - token: []
      responses:
        '200':
          headers:
            ETag:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/BillSummaryPage'
          description: OK
        '304':
          headers:
            ETag:
              schema:
                type: string
          description: Not Modified
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`invalid_input`'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        invalid_input: 400
        not_authenticated: 401
        throttled: 429
  /api/v1/bills/{bill_id}/:
    get:
      operationId: get_bill
      summary: Show a bill, and where its payment stands
      parameters:
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The `ETag` of a copy that you hold.
      - in: path
        name: bill_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - Bills
      security:
      - token: []
      responses:
        '200':
          headers:
            ETag:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Bill'
          description: OK
        '304':
          headers:
            ETag:
              schema:
                type: string
          description: Not Modified
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_found`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        not_authenticated: 401
        not_found: 404
        throttled: 429
  /api/v1/bills/{bill_id}/pdf/:
    get:
      operationId: get_bill_pdf
      summary: Download a bill
      parameters:
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The `ETag` of a copy that you hold.
      - in: path
        name: bill_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - Bills
      security:
      - token: []
      responses:
        '200':
          headers:
            ETag:
              schema:
                type: string
          content:
            application/pdf:
              schema:
                type: string
                format: binary
          description: OK
        '304':
          headers:
            ETag:
              schema:
                type: string
          description: Not Modified
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_found`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        not_authenticated: 401
        not_found: 404
        throttled: 429
  /api/v1/bills/{bill_id}/details/pdf/:
    get:
      operationId: get_bill_details_pdf
      summary: Download a bill's elementi di dettaglio
      parameters:
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The `ETag` of a copy that you hold.
      - in: path
        name: bill_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - Bills
      security:
      - token: []
      responses:
        '200':
          headers:
            ETag:
              schema:
                type: string
          content:
            application/pdf:
              schema:
                type: string
                format: binary
          description: OK
        '304':
          headers:
            ETag:
              schema:
                type: string
          description: Not Modified
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_found`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        not_authenticated: 401
        not_found: 404
        throttled: 429
  /api/v1/bill-years/:
    get:
      operationId: list_bill_years
      summary: List the years in which bills were issued
      parameters:
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The `ETag` of a copy that you hold.
      tags:
      - Bills
      security:
      - token: []
      responses:
        '200':
          headers:
            ETag:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/BillYearPage'
          description: OK
        '304':
          headers:
            ETag:
              schema:
                type: string
          description: Not Modified
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        not_authenticated: 401
        throttled: 429
  /api/v1/bill-years/{year}/zip/:
    get:
      operationId: get_bill_year_zip
      summary: Download a year's bills as PDFs
      parameters:
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The `ETag` of a copy that you hold.
      - in: path
        name: year
        schema:
          type: integer
        required: true
      tags:
      - Bills
      security:
      - token: []
      responses:
        '200':
          headers:
            ETag:
              schema:
                type: string
          content:
            application/zip:
              schema:
                type: string
                format: binary
          description: OK
        '304':
          headers:
            ETag:
              schema:
                type: string
          description: Not Modified
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_found`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        not_authenticated: 401
        not_found: 404
        throttled: 429
  /api/v1/bill-years/{year}/xlsx/:
    get:
      operationId: get_bill_year_spreadsheet
      summary: Download a year's bills as a spreadsheet
      parameters:
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The `ETag` of a copy that you hold.
      - in: path
        name: year
        schema:
          type: integer
        required: true
      tags:
      - Bills
      security:
      - token: []
      responses:
        '200':
          headers:
            ETag:
              schema:
                type: string
          content:
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
          description: OK
        '304':
          headers:
            ETag:
              schema:
                type: string
          description: Not Modified
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_found`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        not_authenticated: 401
        not_found: 404
        throttled: 429
  /api/v1/bills/{bill_id}/explanation/:
    get:
      operationId: get_bill_explanation
      summary: Show every line of a bill, with its formula and where each number came
        from
      parameters:
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The `ETag` of a copy that you hold.
      - in: path
        name: bill_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - Bills
      security:
      - token: []
      responses:
        '200':
          headers:
            ETag:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Explanation'
          description: OK
        '304':
          headers:
            ETag:
              schema:
                type: string
          description: Not Modified
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_found`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        not_authenticated: 401
        not_found: 404
        throttled: 429
  /api/v1/bills/{bill_id}/differences/:
    get:
      operationId: get_bill_differences
      summary: Say why a bill differs from the one before, and from that of a year
        ago
      parameters:
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The `ETag` of a copy that you hold.
      - in: path
        name: bill_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - Bills
      security:
      - token: []
      responses:
        '200':
          headers:
            ETag:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/BillDifferences'
          description: OK
        '304':
          headers:
            ETag:
              schema:
                type: string
          description: Not Modified
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_found`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        not_authenticated: 401
        not_found: 404
        throttled: 429
  /api/v1/balance/:
    get:
      operationId: get_balance
      summary: Show what is owed over all contracts
      parameters:
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The `ETag` of a copy that you hold.
      tags:
      - Payments
      security:
      - token: []
      responses:
        '200':
          headers:
            ETag:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Balance'
          description: OK
        '304':
          headers:
            ETag:
              schema:
                type: string
          description: Not Modified
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        not_authenticated: 401
        throttled: 429
  /api/v1/contracts/{contract_id}/statement/:
    get:
      operationId: list_statement
      summary: List a contract's bills and payments with a running balance, newest
        first
      parameters:
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The `ETag` of a copy that you hold.
      - in: path
        name: contract_id
        schema:
          type: string
          format: uuid
        required: true
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
        description: Comes in the `next` link of the page before.
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 100
          minimum: 1
          default: 20
      tags:
      - Payments
      security:
      - token: []
      responses:
        '200':
          headers:
            ETag:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/StatementEntryPage'
          description: OK
        '304':
          headers:
            ETag:
              schema:
                type: string
          description: Not Modified
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`invalid_input`'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_found`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        invalid_input: 400
        not_authenticated: 401
        not_found: 404
        throttled: 429
  /api/v1/bills/{bill_id}/payment-options/:
    get:
      operationId: get_payment_options
      summary: Show the ways to pay a bill
      parameters:
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The `ETag` of a copy that you hold.
      - in: path
        name: bill_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - Payments
      security:
      - token: []
      responses:
        '200':
          headers:
            ETag:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaymentOptions'
          description: OK
        '304':
          headers:
            ETag:
              schema:
                type: string
          description: Not Modified
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_found`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        not_authenticated: 401
        not_found: 404
        throttled: 429
  /api/v1/bills/{bill_id}/card-payments/:
    post:
      operationId: start_card_payment
      description: Open `page_url`. When it reaches `return_url`, or the customer
        closes it, finish the payment.
      summary: Start paying a bill by card
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
          pattern: ^[!-~]{1,255}$
        description: A random value, such as a UUID. Sent again within a day, the
          request gets its first answer.
      - in: path
        name: bill_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - Payments
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewCardPaymentRequest'
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CardPayment'
          description: Created
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`invalid_input`, `malformed_request`'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_found`'
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`card_payment_refused`'
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`unsupported_media_type`'
        '422':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`idempotency_key_reused`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        invalid_input: 400
        malformed_request: 400
        not_authenticated: 401
        not_found: 404
        unsupported_media_type: 415
        idempotency_key_reused: 422
        throttled: 429
        card_payment_refused: 409
  /api/v1/card-payments/{payment_id}/:
    get:
      operationId: get_card_payment
      summary: Show a card payment
      parameters:
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The `ETag` of a copy that you hold.
      - in: path
        name: payment_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - Payments
      security:
      - token: []
      responses:
        '200':
          headers:
            ETag:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CardPayment'
          description: OK
        '304':
          headers:
            ETag:
              schema:
                type: string
          description: Not Modified
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_found`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        not_authenticated: 401
        not_found: 404
        throttled: 429
  /api/v1/card-payments/{payment_id}/finish/:
    post:
      operationId: finish_card_payment
      description: 'Safe to repeat. If it is still `pending`, the gateway has not
        answered yet: do not pay again.'
      summary: Close the gateway's page and ask for the outcome
      parameters:
      - in: path
        name: payment_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - Payments
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CardPayment'
          description: OK
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_found`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        not_authenticated: 401
        not_found: 404
        throttled: 429
  /api/v1/bills/{bill_id}/instalment-plan/:
    post:
      operationId: request_instalment_plan
      summary: Ask to pay a bill in instalments
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
          pattern: ^[!-~]{1,255}$
        description: A random value, such as a UUID. Sent again within a day, the
          request gets its first answer.
      - in: path
        name: bill_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - Payments
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewPlanRequest'
        required: true
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Plan'
          description: Created
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`invalid_input`, `malformed_request`'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_found`'
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`instalment_plan_refused`'
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`unsupported_media_type`'
        '422':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`idempotency_key_reused`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        invalid_input: 400
        malformed_request: 400
        not_authenticated: 401
        not_found: 404
        unsupported_media_type: 415
        idempotency_key_reused: 422
        throttled: 429
        instalment_plan_refused: 409
  /api/v1/contracts/{contract_id}/payment-method/:
    get:
      operationId: get_payment_method
      summary: Show how a contract is paid
      parameters:
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The `ETag` of a copy that you hold.
      - in: path
        name: contract_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - Payments
      security:
      - token: []
      responses:
        '200':
          headers:
            ETag:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaymentMethod'
          description: OK
        '304':
          headers:
            ETag:
              schema:
                type: string
          description: Not Modified
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_found`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        not_authenticated: 401
        not_found: 404
        throttled: 429
    put:
      operationId: set_payment_method
      summary: Pay by bank transfer or card from now on
      parameters:
      - in: path
        name: contract_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - Payments
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/MethodChoiceRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaymentMethod'
          description: OK
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`invalid_input`, `malformed_request`'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_found`'
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`payment_method_refused`'
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`unsupported_media_type`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        invalid_input: 400
        malformed_request: 400
        not_authenticated: 401
        not_found: 404
        unsupported_media_type: 415
        throttled: 429
        payment_method_refused: 409
  /api/v1/contracts/{contract_id}/mandates/:
    post:
      operationId: sign_mandate
      description: The new mandate replaces the old on every contract that used it.
      summary: Pay by direct debit, or change the IBAN
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
          pattern: ^[!-~]{1,255}$
        description: A random value, such as a UUID. Sent again within a day, the
          request gets its first answer.
      - in: path
        name: contract_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - Payments
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewMandateRequest'
        required: true
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Mandate'
          description: Created
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`invalid_input`, `malformed_request`'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_found`'
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`payment_method_refused`'
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`unsupported_media_type`'
        '422':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`idempotency_key_reused`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        invalid_input: 400
        malformed_request: 400
        not_authenticated: 401
        not_found: 404
        unsupported_media_type: 415
        idempotency_key_reused: 422
        throttled: 429
        payment_method_refused: 409
  /api/v1/mandates/{mandate_id}/revoke/:
    post:
      operationId: revoke_mandate
      description: A debit that is already with the bank still goes through.
      summary: Revoke a mandate
      parameters:
      - in: path
        name: mandate_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - Payments
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Mandate'
          description: OK
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_found`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        not_authenticated: 401
        not_found: 404
        throttled: 429
  /api/v1/mandates/{mandate_id}/pdf/:
    get:
      operationId: get_mandate_pdf
      summary: Download a mandate
      parameters:
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The `ETag` of a copy that you hold.
      - in: path
        name: mandate_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - Payments
      security:
      - token: []
      responses:
        '200':
          headers:
            ETag:
              schema:
                type: string
          content:
            application/pdf:
              schema:
                type: string
                format: binary
          description: OK
        '304':
          headers:
            ETag:
              schema:
                type: string
          description: Not Modified
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_found`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        not_authenticated: 401
        not_found: 404
        throttled: 429
  /api/v1/contracts/{contract_id}/card-setups/:
    post:
      operationId: start_card_setup
      description: Open `page_url`. When it reaches `return_url`, finish the setup.
      summary: Start saving a card for the bills to come
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
          pattern: ^[!-~]{1,255}$
        description: A random value, such as a UUID. Sent again within a day, the
          request gets its first answer.
      - in: path
        name: contract_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - Payments
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CardSetup'
          description: Created
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`invalid_input`'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_found`'
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`payment_method_refused`'
        '422':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`idempotency_key_reused`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        invalid_input: 400
        not_authenticated: 401
        not_found: 404
        idempotency_key_reused: 422
        throttled: 429
        payment_method_refused: 409
  /api/v1/card-setups/{setup_id}/finish/:
    post:
      operationId: finish_card_setup
      description: If so, it replaces the customer's earlier card, and the contract
        goes by card. Safe to repeat.
      summary: Ask the gateway whether a card was given
      parameters:
      - in: path
        name: setup_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - Payments
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CardSetupOutcome'
          description: OK
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_found`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        not_authenticated: 401
        not_found: 404
        throttled: 429
  /api/v1/contracts/{contract_id}/card/:
    delete:
      operationId: remove_card
      summary: Remove the saved card of the contract's customer
      parameters:
      - in: path
        name: contract_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - Payments
      security:
      - token: []
      responses:
        '204':
          description: No Content
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_found`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        not_authenticated: 401
        not_found: 404
        throttled: 429
  /api/v1/contracts/{contract_id}/consumption/:
    get:
      operationId: get_consumption
      summary: Show consumption by month and band
      parameters:
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The `ETag` of a copy that you hold.
      - in: path
        name: contract_id
        schema:
          type: string
          format: uuid
        required: true
      - in: query
        name: year
        schema:
          type: integer
        description: The last twelve months, if left out.
      tags:
      - Consumption
      security:
      - token: []
      responses:
        '200':
          headers:
            ETag:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Consumption'
          description: OK
        '304':
          headers:
            ETag:
              schema:
                type: string
          description: Not Modified
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`invalid_input`'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_found`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        invalid_input: 400
        not_authenticated: 401
        not_found: 404
        throttled: 429
  /api/v1/contracts/{contract_id}/consumption/days/:
    get:
      operationId: get_daily_consumption
      summary: Show a month's load curve by day, and its average day
      parameters:
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The `ETag` of a copy that you hold.
      - in: path
        name: contract_id
        schema:
          type: string
          format: uuid
        required: true
      - in: query
        name: month
        schema:
          type: string
          pattern: ^[0-9]{4}-(0[1-9]|1[0-2])$
          example: 2026-07
        required: true
      tags:
      - Consumption
      security:
      - token: []
      responses:
        '200':
          headers:
            ETag:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DailyConsumption'
          description: OK
        '304':
          headers:
            ETag:
              schema:
                type: string
          description: Not Modified
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`invalid_input`'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_found`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        invalid_input: 400
        not_authenticated: 401
        not_found: 404
        throttled: 429
  /api/v1/contracts/{contract_id}/consumption/hours/:
    get:
      operationId: list_hourly_consumption
      summary: List a day's load curve by hour
      parameters:
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The `ETag` of a copy that you hold.
      - in: path
        name: contract_id
        schema:
          type: string
          format: uuid
        required: true
      - in: query
        name: date
        schema:
          type: string
          format: date
        required: true
      tags:
      - Consumption
      security:
      - token: []
      responses:
        '200':
          headers:
            ETag:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/HourUsePage'
          description: OK
        '304':
          headers:
            ETag:
              schema:
                type: string
          description: Not Modified
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`invalid_input`'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_found`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        invalid_input: 400
        not_authenticated: 401
        not_found: 404
        throttled: 429
  /api/v1/contracts/{contract_id}/best-offer/:
    get:
      operationId: get_best_offer
      summary: Reprice the last twelve billed months on each offer that the customer
        may take
      parameters:
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The `ETag` of a copy that you hold.
      - in: path
        name: contract_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - Prices
      security:
      - token: []
      responses:
        '200':
          headers:
            ETag:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/BestOffer'
          description: OK
        '304':
          headers:
            ETag:
              schema:
                type: string
          description: Not Modified
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_found`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        not_authenticated: 401
        not_found: 404
        throttled: 429
  /api/v1/contracts/{contract_id}/price-changes/:
    get:
      operationId: get_price_changes
      summary: Show the price changes of the next two years, with their effect in
        euros
      parameters:
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The `ETag` of a copy that you hold.
      - in: path
        name: contract_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - Prices
      security:
      - token: []
      responses:
        '200':
          headers:
            ETag:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PricesAhead'
          description: OK
        '304':
          headers:
            ETag:
              schema:
                type: string
          description: Not Modified
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_found`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        not_authenticated: 401
        not_found: 404
        throttled: 429
  /api/v1/contracts/{contract_id}/rata-fissa/:
    get:
      operationId: get_rata_fissa
      summary: Show the Rata Fissa and its cuscinetto
      parameters:
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The `ETag` of a copy that you hold.
      - in: path
        name: contract_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - Prices
      security:
      - token: []
      responses:
        '200':
          headers:
            ETag:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/RataFissa'
          description: OK
        '304':
          headers:
            ETag:
              schema:
                type: string
          description: Not Modified
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_found`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        not_authenticated: 401
        not_found: 404
        throttled: 429
  /api/v1/contracts/{contract_id}/meter/:
    get:
      operationId: get_meter
      summary: Say what a self-reading needs
      parameters:
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The `ETag` of a copy that you hold.
      - in: path
        name: contract_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - Consumption
      security:
      - token: []
      responses:
        '200':
          headers:
            ETag:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Meter'
          description: OK
        '304':
          headers:
            ETag:
              schema:
                type: string
          description: Not Modified
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_found`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        not_authenticated: 401
        not_found: 404
        throttled: 429
  /api/v1/contracts/{contract_id}/readings/:
    get:
      operationId: list_readings
      summary: List meter readings, newest first
      parameters:
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The `ETag` of a copy that you hold.
      - in: path
        name: contract_id
        schema:
          type: string
          format: uuid
        required: true
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
        description: Comes in the `next` link of the page before.
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 100
          minimum: 1
          default: 20
      tags:
      - Consumption
      security:
      - token: []
      responses:
        '200':
          headers:
            ETag:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ReadingPage'
          description: OK
        '304':
          headers:
            ETag:
              schema:
                type: string
          description: Not Modified
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`invalid_input`'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_found`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        invalid_input: 400
        not_authenticated: 401
        not_found: 404
        throttled: 429
    post:
      operationId: send_self_reading
      description: Another for the same day replaces it.
      summary: Send a self-reading
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
          pattern: ^[!-~]{1,255}$
        description: A random value, such as a UUID. Sent again within a day, the
          request gets its first answer.
      - in: path
        name: contract_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - Consumption
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/SelfReadingRequest'
        required: true
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/AcceptedReading'
          description: Created
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`invalid_input`, `malformed_request`'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_found`'
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`reading_refused`'
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`unsupported_media_type`'
        '422':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`idempotency_key_reused`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        invalid_input: 400
        malformed_request: 400
        not_authenticated: 401
        not_found: 404
        unsupported_media_type: 415
        idempotency_key_reused: 422
        throttled: 429
        reading_refused: 409
  /api/v1/contracts/:
    get:
      operationId: list_contracts
      summary: List contracts, newest first
      parameters:
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The `ETag` of a copy that you hold.
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
        description: Comes in the `next` link of the page before.
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 100
          minimum: 1
          default: 20
      - in: query
        name: status
        schema:
          enum:
          - pending
          - active
          - ended
          - cancelled
          type: string
          minLength: 1
      tags:
      - Contracts
      security:
      - token: []
      responses:
        '200':
          headers:
            ETag:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ContractSummaryPage'
          description: OK
        '304':
          headers:
            ETag:
              schema:
                type: string
          description: Not Modified
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`invalid_input`'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        invalid_input: 400
        not_authenticated: 401
        throttled: 429
  /api/v1/contracts/{contract_id}/:
    get:
      operationId: get_contract
      summary: Show a contract with its terms
      parameters:
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The `ETag` of a copy that you hold.
      - in: path
        name: contract_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - Contracts
      security:
      - token: []
      responses:
        '200':
          headers:
            ETag:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Contract'
          description: OK
        '304':
          headers:
            ETag:
              schema:
                type: string
          description: Not Modified
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_found`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        not_authenticated: 401
        not_found: 404
        throttled: 429
  /api/v1/contracts/{contract_id}/events/:
    get:
      operationId: list_contract_events
      summary: List a contract's history and documents, newest first
      parameters:
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The `ETag` of a copy that you hold.
      - in: path
        name: contract_id
        schema:
          type: string
          format: uuid
        required: true
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
        description: Comes in the `next` link of the page before.
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 100
          minimum: 1
          default: 20
      tags:
      - Contracts
      security:
      - token: []
      responses:
        '200':
          headers:
            ETag:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/EventPage'
          description: OK
        '304':
          headers:
            ETag:
              schema:
                type: string
          description: Not Modified
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`invalid_input`'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_found`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        invalid_input: 400
        not_authenticated: 401
        not_found: 404
        throttled: 429
  /api/v1/applications/:
    get:
      operationId: list_applications
      summary: List what was signed online, newest first
      parameters:
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The `ETag` of a copy that you hold.
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
        description: Comes in the `next` link of the page before.
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 100
          minimum: 1
          default: 20
      - in: query
        name: status
        schema:
          enum:
          - waiting
          - accepted
          - refused
          - withdrawn
          type: string
          minLength: 1
      tags:
      - Contracts
      security:
      - token: []
      responses:
        '200':
          headers:
            ETag:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ApplicationPage'
          description: OK
        '304':
          headers:
            ETag:
              schema:
                type: string
          description: Not Modified
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`invalid_input`'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        invalid_input: 400
        not_authenticated: 401
        throttled: 429
  /api/v1/applications/{application_id}/:
    get:
      operationId: get_application
      summary: Show an application
      parameters:
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The `ETag` of a copy that you hold.
      - in: path
        name: application_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - Contracts
      security:
      - token: []
      responses:
        '200':
          headers:
            ETag:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Application'
          description: OK
        '304':
          headers:
            ETag:
              schema:
                type: string
          description: Not Modified
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_found`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        not_authenticated: 401
        not_found: 404
        throttled: 429
  /api/v1/applications/{application_id}/events/:
    get:
      operationId: list_application_events
      summary: List an application's history and documents, newest first
      parameters:
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The `ETag` of a copy that you hold.
      - in: path
        name: application_id
        schema:
          type: string
          format: uuid
        required: true
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
        description: Comes in the `next` link of the page before.
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 100
          minimum: 1
          default: 20
      tags:
      - Contracts
      security:
      - token: []
      responses:
        '200':
          headers:
            ETag:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/EventPage'
          description: OK
        '304':
          headers:
            ETag:
              schema:
                type: string
          description: Not Modified
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`invalid_input`'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_found`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        invalid_input: 400
        not_authenticated: 401
        not_found: 404
        throttled: 429
  /api/v1/events/{event_id}/pdf/:
    get:
      operationId: get_event_pdf
      summary: Download the contract, notice or receipt of an event that has a document
      parameters:
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The `ETag` of a copy that you hold.
      - in: path
        name: event_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - Contracts
      security:
      - token: []
      responses:
        '200':
          headers:
            ETag:
              schema:
                type: string
          content:
            application/pdf:
              schema:
                type: string
                format: binary
          description: OK
        '304':
          headers:
            ETag:
              schema:
                type: string
          description: Not Modified
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_found`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        not_authenticated: 401
        not_found: 404
        throttled: 429
  /api/v1/contracts/{contract_id}/delivery/:
    put:
      operationId: set_bill_delivery
      summary: Choose digital or paper bills
      parameters:
      - in: path
        name: contract_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - Contracts
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/DeliveryRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Contract'
          description: OK
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`invalid_input`, `malformed_request`'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_found`'
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`delivery_refused`'
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`unsupported_media_type`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        invalid_input: 400
        malformed_request: 400
        not_authenticated: 401
        not_found: 404
        unsupported_media_type: 415
        throttled: 429
        delivery_refused: 409
  /api/v1/applications/{application_id}/consents/:
    put:
      operationId: set_privacy_consents
      summary: Change the privacy choices made at sign-up
      parameters:
      - in: path
        name: application_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - Contracts
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ConsentsRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Application'
          description: OK
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`invalid_input`, `malformed_request`'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_found`'
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`unsupported_media_type`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        invalid_input: 400
        malformed_request: 400
        not_authenticated: 401
        not_found: 404
        unsupported_media_type: 415
        throttled: 429
  /api/v1/contracts/{contract_id}/offer-options/:
    get:
      operationId: list_offer_options
      summary: List the supplier's offers that a contract could change to
      parameters:
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The `ETag` of a copy that you hold.
      - in: path
        name: contract_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - Contracts
      security:
      - token: []
      responses:
        '200':
          headers:
            ETag:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OfferOptionPage'
          description: OK
        '304':
          headers:
            ETag:
              schema:
                type: string
          description: Not Modified
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_found`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        not_authenticated: 401
        not_found: 404
        throttled: 429
  /api/v1/contracts/{contract_id}/offer-changes/:
    post:
      operationId: change_offer
      summary: Sign a change to another offer of the same supplier
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
          pattern: ^[!-~]{1,255}$
        description: A random value, such as a UUID. Sent again within a day, the
          request gets its first answer.
      - in: path
        name: contract_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - Contracts
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewOfferChangeRequest'
        required: true
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OfferChange'
          description: Created
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`invalid_input`, `malformed_request`'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_found`'
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`offer_change_refused`'
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`unsupported_media_type`'
        '422':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`idempotency_key_reused`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        invalid_input: 400
        malformed_request: 400
        not_authenticated: 401
        not_found: 404
        unsupported_media_type: 415
        idempotency_key_reused: 422
        throttled: 429
        offer_change_refused: 409
  /api/v1/contracts/{contract_id}/technical-requests/:
    post:
      operationId: send_technical_request
      description: The contract's `technical_request_fee` is due from now. Its events
        tell how the request ends.
      summary: Ask for work by the distributor
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
          pattern: ^[!-~]{1,255}$
        description: A random value, such as a UUID. Sent again within a day, the
          request gets its first answer.
      - in: path
        name: contract_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - Contracts
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewTechnicalRequestRequest'
        required: true
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/TechnicalRequest'
          description: Created
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`invalid_input`, `malformed_request`'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_found`'
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`technical_request_refused`'
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`unsupported_media_type`'
        '422':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`idempotency_key_reused`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        invalid_input: 400
        malformed_request: 400
        not_authenticated: 401
        not_found: 404
        unsupported_media_type: 415
        idempotency_key_reused: 422
        throttled: 429
        technical_request_refused: 409
  /api/v1/contracts/{contract_id}/recesso/:
    get:
      operationId: get_recesso
      summary: Show when the supply ends, or could
      parameters:
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The `ETag` of a copy that you hold.
      - in: path
        name: contract_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - Contracts
      security:
      - token: []
      responses:
        '200':
          headers:
            ETag:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Recesso'
          description: OK
        '304':
          headers:
            ETag:
              schema:
                type: string
          description: Not Modified
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_found`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        not_authenticated: 401
        not_found: 404
        throttled: 429
    post:
      operationId: send_recesso
      description: 'A change of supplier needs no recesso: the new supplier gives
        it.'
      summary: Close the supply
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
          pattern: ^[!-~]{1,255}$
        description: A random value, such as a UUID. Sent again within a day, the
          request gets its first answer.
      - in: path
        name: contract_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - Contracts
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewRecessoRequest'
        required: true
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Recesso'
          description: Created
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`invalid_input`, `malformed_request`'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_found`'
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`recesso_refused`'
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`unsupported_media_type`'
        '422':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`idempotency_key_reused`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        invalid_input: 400
        malformed_request: 400
        not_authenticated: 401
        not_found: 404
        unsupported_media_type: 415
        idempotency_key_reused: 422
        throttled: 429
        recesso_refused: 409
  /api/v1/contracts/{contract_id}/ripensamento/:
    get:
      operationId: list_contract_withdrawals
      summary: List what can still be withdrawn from, free of charge
      parameters:
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The `ETag` of a copy that you hold.
      - in: path
        name: contract_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - Contracts
      security:
      - token: []
      responses:
        '200':
          headers:
            ETag:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/WithdrawalOptionPage'
          description: OK
        '304':
          headers:
            ETag:
              schema:
                type: string
          description: Not Modified
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_found`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        not_authenticated: 401
        not_found: 404
        throttled: 429
    post:
      operationId: withdraw_from_contract
      description: The event's document is the receipt.
      summary: Withdraw from a contract or a change of offer
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
          pattern: ^[!-~]{1,255}$
        description: A random value, such as a UUID. Sent again within a day, the
          request gets its first answer.
      - in: path
        name: contract_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - Contracts
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/WithdrawalRequest'
        required: true
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Event'
          description: Created
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`invalid_input`, `malformed_request`'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_found`'
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`withdrawal_refused`'
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`unsupported_media_type`'
        '422':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`idempotency_key_reused`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        invalid_input: 400
        malformed_request: 400
        not_authenticated: 401
        not_found: 404
        unsupported_media_type: 415
        idempotency_key_reused: 422
        throttled: 429
        withdrawal_refused: 409
  /api/v1/applications/{application_id}/ripensamento/:
    get:
      operationId: list_application_withdrawals
      summary: Say until when an application can be withdrawn
      parameters:
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The `ETag` of a copy that you hold.
      - in: path
        name: application_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - Contracts
      security:
      - token: []
      responses:
        '200':
          headers:
            ETag:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/WithdrawalOptionPage'
          description: OK
        '304':
          headers:
            ETag:
              schema:
                type: string
          description: Not Modified
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_found`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        not_authenticated: 401
        not_found: 404
        throttled: 429
    post:
      operationId: withdraw_application
      summary: Withdraw an application, or the contract that it has just become
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
          pattern: ^[!-~]{1,255}$
        description: A random value, such as a UUID. Sent again within a day, the
          request gets its first answer.
      - in: path
        name: application_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - Contracts
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/WithdrawalRequest'
        required: true
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Event'
          description: Created
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`invalid_input`, `malformed_request`'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_found`'
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`withdrawal_refused`'
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`unsupported_media_type`'
        '422':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`idempotency_key_reused`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        invalid_input: 400
        malformed_request: 400
        not_authenticated: 401
        not_found: 404
        unsupported_media_type: 415
        idempotency_key_reused: 422
        throttled: 429
        withdrawal_refused: 409
  /api/v1/offers/:
    get:
      operationId: list_offers
      summary: List the open offers, with what a typical customer would pay
      parameters:
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The `ETag` of a copy that you hold.
      - in: query
        name: audience
        schema:
          enum:
          - households
          - businesses
          type: string
          minLength: 1
      - in: query
        name: commodity
        schema:
          enum:
          - electricity
          - gas
          type: string
          minLength: 1
      tags:
      - Offers
      security:
      - token: []
      - {}
      responses:
        '200':
          headers:
            ETag:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OfferSummaryPage'
          description: OK
        '304':
          headers:
            ETag:
              schema:
                type: string
          description: Not Modified
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`invalid_input`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        invalid_input: 400
        throttled: 429
  /api/v1/offers/{slug}/:
    get:
      operationId: get_offer
      summary: Show an offer's terms
      parameters:
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The `ETag` of a copy that you hold.
      - in: query
        name: quote_id
        schema:
          type: string
          format: uuid
        description: Use the terms that this quote holds.
      - in: path
        name: slug
        schema:
          type: string
        required: true
      tags:
      - Offers
      security:
      - token: []
      - {}
      responses:
        '200':
          headers:
            ETag:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Offer'
          description: OK
        '304':
          headers:
            ETag:
              schema:
                type: string
          description: Not Modified
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`invalid_input`'
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_found`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        invalid_input: 400
        not_found: 404
        throttled: 429
  /api/v1/offers/{slug}/comparison-sheet/:
    get:
      operationId: get_comparison_sheet
      summary: Show an offer's scheda di confrontabilità, as text ready to print
      parameters:
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The `ETag` of a copy that you hold.
      - in: query
        name: quote_id
        schema:
          type: string
          format: uuid
        description: Use the terms that this quote holds.
      - in: path
        name: slug
        schema:
          type: string
        required: true
      tags:
      - Offers
      security:
      - token: []
      - {}
      responses:
        '200':
          headers:
            ETag:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ComparisonSheet'
          description: OK
        '304':
          headers:
            ETag:
              schema:
                type: string
          description: Not Modified
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`invalid_input`'
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_found`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        invalid_input: 400
        not_found: 404
        throttled: 429
  /api/v1/offers/{slug}/comparison-sheet/pdf/:
    get:
      operationId: get_comparison_sheet_pdf
      summary: Download an offer's scheda di confrontabilità
      parameters:
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The `ETag` of a copy that you hold.
      - in: query
        name: quote_id
        schema:
          type: string
          format: uuid
        description: Use the terms that this quote holds.
      - in: path
        name: slug
        schema:
          type: string
        required: true
      tags:
      - Offers
      security:
      - token: []
      - {}
      responses:
        '200':
          headers:
            ETag:
              schema:
                type: string
          content:
            application/pdf:
              schema:
                type: string
                format: binary
          description: OK
        '304':
          headers:
            ETag:
              schema:
                type: string
          description: Not Modified
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`invalid_input`'
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_found`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        invalid_input: 400
        not_found: 404
        throttled: 429
  /api/v1/simulation/:
    get:
      operationId: simulate_offers
      summary: Rank the open offers by what a supply would cost, year by year
      parameters:
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The `ETag` of a copy that you hold.
      - in: query
        name: commodity
        schema:
          enum:
          - electricity
          - gas
          type: string
          default: electricity
          minLength: 1
      - in: query
        name: direct_debit
        schema:
          type: boolean
          default: false
      - in: query
        name: e_bill
        schema:
          type: boolean
          default: false
      - in: query
        name: meter
        schema:
          enum:
          - single
          - bands
          type: string
          minLength: 1
        description: Electricity only.
      - in: query
        name: power_kw
        schema:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
        description: Electricity only.
      - in: query
        name: present_fee
        schema:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '72.40'
        description: The present offer's fixed fee a year.
      - in: query
        name: present_price
        schema:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
        description: The present offer's unit price, losses included.
      - in: query
        name: territory
        schema:
          enum:
          - Abruzzo other zones
          - Abruzzo zones E,F
          - Basilicata
          - Calabria
          - Campania
          - Emilia-Romagna
          - Friuli-Venezia Giulia
          - Lazio
          - Lazio ex Cassa del Mezzogiorno
          - Liguria zone E
          - Liguria zone F
          - Liguria zones C,D
          - Lombardia
          - Marche
          - Molise
          - Piemonte
          - Puglia
          - Sardegna
          - Sicilia
          - Toscana
          - Trentino-Alto Adige
          - Umbria
          - Valle d'Aosta
          - Veneto
          type: string
          minLength: 1
        description: Gas only.
      - in: query
        name: use
        schema:
          enum:
          - resident
          - non_resident
          - business
          type: string
          minLength: 1
      - in: query
        name: yearly_consumption
        schema:
          type: integer
          maximum: 1000000
          minimum: 1
        description: kWh or Smc.
      tags:
      - Offers
      security:
      - token: []
      - {}
      responses:
        '200':
          headers:
            ETag:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Simulation'
          description: OK
        '304':
          headers:
            ETag:
              schema:
                type: string
          description: Not Modified
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`invalid_input`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        invalid_input: 400
        throttled: 429
  /api/v1/quotes/:
    post:
      operationId: create_quote
      summary: Hold an offer's terms for some days
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
          pattern: ^[!-~]{1,255}$
        description: A random value, such as a UUID. Sent again within a day, the
          request gets its first answer.
      tags:
      - Offers
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewQuoteRequest'
        required: true
      security:
      - token: []
      - {}
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Quote'
          description: Created
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`invalid_input`, `malformed_request`'
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_found`'
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`quote_refused`'
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`unsupported_media_type`'
        '422':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`idempotency_key_reused`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        invalid_input: 400
        malformed_request: 400
        unsupported_media_type: 415
        idempotency_key_reused: 422
        throttled: 429
        quote_refused: 409
        not_found: 404
  /api/v1/quotes/{quote_id}/:
    get:
      operationId: get_quote
      summary: Show a quote that still holds
      parameters:
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The `ETag` of a copy that you hold.
      - in: path
        name: quote_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - Offers
      security:
      - token: []
      - {}
      responses:
        '200':
          headers:
            ETag:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Quote'
          description: OK
        '304':
          headers:
            ETag:
              schema:
                type: string
          description: Not Modified
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_found`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        not_found: 404
        throttled: 429
  /api/v1/offers/{slug}/sign-up-options/:
    get:
      operationId: get_sign_up_options
      summary: Show the choices and questions of an offer's sign-up
      parameters:
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The `ETag` of a copy that you hold.
      - in: query
        name: quote_id
        schema:
          type: string
          format: uuid
        description: Use the terms that this quote holds.
      - in: path
        name: slug
        schema:
          type: string
        required: true
      tags:
      - Sign-up
      security:
      - token: []
      - {}
      responses:
        '200':
          headers:
            ETag:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SignUpOptions'
          description: OK
        '304':
          headers:
            ETag:
              schema:
                type: string
          description: Not Modified
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`invalid_input`'
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_found`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        invalid_input: 400
        not_found: 404
        throttled: 429
  /api/v1/sign-up/check-code/:
    post:
      operationId: check_code
      summary: Check the form of a POD, PDR, tax code or IBAN as it is typed
      tags:
      - Sign-up
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CodeRequest'
        required: true
      security:
      - token: []
      - {}
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CodeCheck'
          description: OK
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`invalid_input`, `malformed_request`'
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`unsupported_media_type`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        invalid_input: 400
        malformed_request: 400
        unsupported_media_type: 415
        throttled: 429
  /api/v1/sign-up/preview/:
    post:
      operationId: preview_sign_up
      summary: Check an order and show what signing it would mean. Nothing is stored
      tags:
      - Sign-up
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/OrderRequest'
        required: true
      security:
      - token: []
      - {}
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SignUpPreview'
          description: OK
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`invalid_input`, `malformed_request`'
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_found`'
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`unsupported_media_type`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        invalid_input: 400
        malformed_request: 400
        unsupported_media_type: 415
        throttled: 429
        not_found: 404
  /api/v1/sign-up/:
    post:
      operationId: sign_up
      description: 'If its details, terms or expected start have changed since, nothing
        is signed: preview it again.'
      summary: Sign the order that was previewed (the adesione)
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
          pattern: ^[!-~]{1,255}$
        description: A random value, such as a UUID. Sent again within a day, the
          request gets its first answer.
      tags:
      - Sign-up
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/SignedOrderRequest'
        required: true
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SignUp'
          description: Created
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`invalid_input`, `malformed_request`'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_found`'
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`sign_up_refused`'
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`unsupported_media_type`'
        '422':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`idempotency_key_reused`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        invalid_input: 400
        malformed_request: 400
        not_authenticated: 401
        unsupported_media_type: 415
        idempotency_key_reused: 422
        throttled: 429
        sign_up_refused: 409
        not_found: 404
  /api/v1/greeners/:
    get:
      operationId: get_greeners
      summary: Show the Green Coins and level, or whether the customer can join
      parameters:
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The `ETag` of a copy that you hold.
      tags:
      - Greeners
      security:
      - token: []
      responses:
        '200':
          headers:
            ETag:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Greeners'
          description: OK
        '304':
          headers:
            ETag:
              schema:
                type: string
          description: Not Modified
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        not_authenticated: 401
        throttled: 429
  /api/v1/greeners/membership/:
    post:
      operationId: join_greeners
      summary: Join Greeners
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
          pattern: ^[!-~]{1,255}$
        description: A random value, such as a UUID. Sent again within a day, the
          request gets its first answer.
      tags:
      - Greeners
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/JoiningRequest'
        required: true
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Membership'
          description: Created
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`invalid_input`, `malformed_request`'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`join_refused`'
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`unsupported_media_type`'
        '422':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`idempotency_key_reused`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        invalid_input: 400
        malformed_request: 400
        not_authenticated: 401
        unsupported_media_type: 415
        idempotency_key_reused: 422
        throttled: 429
        join_refused: 409
    delete:
      operationId: leave_greeners
      summary: Leave Greeners, giving up the coins
      tags:
      - Greeners
      security:
      - token: []
      responses:
        '204':
          description: No Content
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        not_authenticated: 401
        throttled: 429
  /api/v1/greeners/missions/:
    get:
      operationId: list_missions
      summary: List the open missions, those still to do first
      parameters:
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The `ETag` of a copy that you hold.
      tags:
      - Greeners
      security:
      - token: []
      responses:
        '200':
          headers:
            ETag:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/MissionPage'
          description: OK
        '304':
          headers:
            ETag:
              schema:
                type: string
          description: Not Modified
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        not_authenticated: 401
        throttled: 429
  /api/v1/greeners/coins/:
    get:
      operationId: list_coin_entries
      summary: List the coins earned and spent, newest first
      parameters:
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The `ETag` of a copy that you hold.
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
        description: Comes in the `next` link of the page before.
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 100
          minimum: 1
          default: 20
      tags:
      - Greeners
      security:
      - token: []
      responses:
        '200':
          headers:
            ETag:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CoinEntryPage'
          description: OK
        '304':
          headers:
            ETag:
              schema:
                type: string
          description: Not Modified
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`invalid_input`'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_a_member`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        invalid_input: 400
        not_authenticated: 401
        throttled: 429
        not_a_member: 409
  /api/v1/greeners/footprint/:
    get:
      operationId: get_footprint
      summary: Show the questionnaire on habits, with the member's answers and advice
      parameters:
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The `ETag` of a copy that you hold.
      tags:
      - Greeners
      security:
      - token: []
      responses:
        '200':
          headers:
            ETag:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Footprint'
          description: OK
        '304':
          headers:
            ETag:
              schema:
                type: string
          description: Not Modified
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_a_member`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        not_authenticated: 401
        throttled: 429
        not_a_member: 409
    put:
      operationId: answer_footprint
      summary: Answer the questionnaire
      tags:
      - Greeners
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/FootprintAnswersRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Footprint'
          description: OK
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`invalid_input`, `malformed_request`'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`answers_refused`, `not_a_member`'
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`unsupported_media_type`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        invalid_input: 400
        malformed_request: 400
        not_authenticated: 401
        unsupported_media_type: 415
        throttled: 429
        answers_refused: 409
        not_a_member: 409
  /api/v1/greeners/rewards/:
    get:
      operationId: list_rewards
      summary: List the rewards on offer, cheapest first
      parameters:
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The `ETag` of a copy that you hold.
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
        description: Comes in the `next` link of the page before.
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 100
          minimum: 1
          default: 20
      tags:
      - Greeners
      security:
      - token: []
      responses:
        '200':
          headers:
            ETag:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/RewardPage'
          description: OK
        '304':
          headers:
            ETag:
              schema:
                type: string
          description: Not Modified
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`invalid_input`'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        invalid_input: 400
        not_authenticated: 401
        throttled: 429
  /api/v1/greeners/redemptions/:
    get:
      operationId: list_redemptions
      summary: List the rewards redeemed, newest first
      parameters:
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The `ETag` of a copy that you hold.
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
        description: Comes in the `next` link of the page before.
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 100
          minimum: 1
          default: 20
      tags:
      - Greeners
      security:
      - token: []
      responses:
        '200':
          headers:
            ETag:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/RedemptionPage'
          description: OK
        '304':
          headers:
            ETag:
              schema:
                type: string
          description: Not Modified
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`invalid_input`'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        invalid_input: 400
        not_authenticated: 401
        throttled: 429
    post:
      operationId: redeem_reward
      summary: Spend coins on a reward
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
          pattern: ^[!-~]{1,255}$
        description: A random value, such as a UUID. Sent again within a day, the
          request gets its first answer.
      tags:
      - Greeners
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewRedemptionRequest'
        required: true
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Redemption'
          description: Created
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`invalid_input`, `malformed_request`'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_found`'
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`redemption_refused`, `not_a_member`'
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`unsupported_media_type`'
        '422':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`idempotency_key_reused`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        invalid_input: 400
        malformed_request: 400
        not_authenticated: 401
        unsupported_media_type: 415
        idempotency_key_reused: 422
        throttled: 429
        redemption_refused: 409
        not_a_member: 409
        not_found: 404
  /api/v1/greeners/redemptions/{redemption_id}/cancel/:
    post:
      operationId: cancel_redemption
      description: Safe to repeat.
      summary: Cancel a reward that has not arrived, and get the coins back
      parameters:
      - in: path
        name: redemption_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - Greeners
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Redemption'
          description: OK
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_found`'
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`cancellation_refused`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        not_authenticated: 401
        not_found: 404
        throttled: 429
        cancellation_refused: 409
  /api/v1/referrals/:
    get:
      operationId: get_referrals
      summary: Show the Sconto Amico code, and the invitations sent and received
      parameters:
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The `ETag` of a copy that you hold.
      tags:
      - Discounts and donations
      security:
      - token: []
      responses:
        '200':
          headers:
            ETag:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Referrals'
          description: OK
        '304':
          headers:
            ETag:
              schema:
                type: string
          description: Not Modified
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        not_authenticated: 401
        throttled: 429
  /api/v1/invitations/{code}/:
    get:
      operationId: get_invitation
      summary: Show what a friend's code is worth. It says nothing of whose it is
      parameters:
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The `ETag` of a copy that you hold.
      - in: path
        name: code
        schema:
          type: string
        required: true
      tags:
      - Discounts and donations
      security:
      - token: []
      - {}
      responses:
        '200':
          headers:
            ETag:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Invitation'
          description: OK
        '304':
          headers:
            ETag:
              schema:
                type: string
          description: Not Modified
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_found`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        not_found: 404
        throttled: 429
  /api/v1/contracts/{contract_id}/growing-discounts/:
    get:
      operationId: list_growing_discounts
      summary: List the discounts that grow with the months of supply, such as the
        Sconto Fedeltà
      parameters:
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The `ETag` of a copy that you hold.
      - in: path
        name: contract_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - Discounts and donations
      security:
      - token: []
      responses:
        '200':
          headers:
            ETag:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/GrowingDiscountPage'
          description: OK
        '304':
          headers:
            ETag:
              schema:
                type: string
          description: Not Modified
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_found`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        not_authenticated: 401
        not_found: 404
        throttled: 429
  /api/v1/donations/:
    get:
      operationId: list_donations
      summary: List what the supplier gives to an association for each contract
      parameters:
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The `ETag` of a copy that you hold.
      tags:
      - Discounts and donations
      security:
      - token: []
      responses:
        '200':
          headers:
            ETag:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DonationPage'
          description: OK
        '304':
          headers:
            ETag:
              schema:
                type: string
          description: Not Modified
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        not_authenticated: 401
        throttled: 429
  /api/v1/contracts/{contract_id}/association-options/:
    get:
      operationId: list_association_options
      summary: List the associations that can be chosen
      parameters:
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The `ETag` of a copy that you hold.
      - in: path
        name: contract_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - Discounts and donations
      security:
      - token: []
      responses:
        '200':
          headers:
            ETag:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/AssociationPage'
          description: OK
        '304':
          headers:
            ETag:
              schema:
                type: string
          description: Not Modified
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_found`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        not_authenticated: 401
        not_found: 404
        throttled: 429
  /api/v1/contracts/{contract_id}/association/:
    put:
      operationId: choose_association
      description: A first choice holds at once, and a change from next year.
      summary: Choose the association
      parameters:
      - in: path
        name: contract_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - Discounts and donations
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/AssociationChoiceRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Pledge'
          description: OK
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`invalid_input`, `malformed_request`'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_found`'
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`association_refused`'
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`unsupported_media_type`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        invalid_input: 400
        malformed_request: 400
        not_authenticated: 401
        not_found: 404
        unsupported_media_type: 415
        throttled: 429
        association_refused: 409
  /api/v1/enquiries/:
    get:
      operationId: list_enquiries
      summary: List complaints and requests, newest first
      parameters:
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The `ETag` of a copy that you hold.
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
        description: Comes in the `next` link of the page before.
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 100
          minimum: 1
          default: 20
      tags:
      - Complaints and requests
      security:
      - token: []
      responses:
        '200':
          headers:
            ETag:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/EnquiryPage'
          description: OK
        '304':
          headers:
            ETag:
              schema:
                type: string
          description: Not Modified
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`invalid_input`'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        invalid_input: 400
        not_authenticated: 401
        throttled: 429
    post:
      operationId: send_enquiry
      summary: Send a written complaint or request
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
          pattern: ^[!-~]{1,255}$
        description: A random value, such as a UUID. Sent again within a day, the
          request gets its first answer.
      tags:
      - Complaints and requests
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewEnquiryRequest'
        required: true
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Enquiry'
          description: Created
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`invalid_input`, `malformed_request`'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_found`'
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`enquiry_refused`'
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`unsupported_media_type`'
        '422':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`idempotency_key_reused`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        invalid_input: 400
        malformed_request: 400
        not_authenticated: 401
        unsupported_media_type: 415
        idempotency_key_reused: 422
        throttled: 429
        enquiry_refused: 409
        not_found: 404
  /api/v1/enquiries/{enquiry_id}/:
    get:
      operationId: get_enquiry
      summary: Show a complaint or request, with its answer
      parameters:
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The `ETag` of a copy that you hold.
      - in: path
        name: enquiry_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - Complaints and requests
      security:
      - token: []
      responses:
        '200':
          headers:
            ETag:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Enquiry'
          description: OK
        '304':
          headers:
            ETag:
              schema:
                type: string
          description: Not Modified
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_authenticated`'
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`not_found`'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: '`throttled`'
      x-error-codes:
        not_authenticated: 401
        not_found: 404
        throttled: 429
components:
  schemas:
    AcceptedReading:
      type: object
      properties:
        reading:
          $ref: '#/components/schemas/Reading'
        used:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          nullable: true
          description: Since the reading before.
        unit:
          type: string
        message:
          type: string
      required:
      - message
      - reading
      - unit
      - used
    Address:
      type: object
      properties:
        street:
          type: string
          maxLength: 60
        postcode:
          type: string
          pattern: ^[0-9]{5}$
        city:
          type: string
          maxLength: 60
        province:
          type: string
          pattern: ^[A-Z]{2}$
      required:
      - city
      - postcode
      - province
      - street
    AddressRequest:
      type: object
      properties:
        street:
          type: string
          minLength: 1
          maxLength: 60
        postcode:
          type: string
          minLength: 1
          pattern: ^[0-9]{5}$
        city:
          type: string
          minLength: 1
          maxLength: 60
        province:
          type: string
          minLength: 1
          pattern: ^[A-Z]{2}$
      required:
      - city
      - postcode
      - province
      - street
    Alternative:
      type: object
      properties:
        offer:
          $ref: '#/components/schemas/OfferName'
        is_same_supplier:
          type: boolean
          description: A change of offer, or else a new sign-up.
        months_compared:
          type: integer
        cost:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '72.40'
          description: At its first-year prices.
        later_cost:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '72.40'
          nullable: true
          description: At its second-year prices.
        cost_of_staying:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '72.40'
          description: Over the same months.
        saving:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '72.40'
          description: On staying, over the same months.
        gaps:
          type: array
          items:
            type: string
          description: Why some months are left out.
        rests_on_example:
          type: boolean
      required:
      - cost
      - cost_of_staying
      - gaps
      - is_same_supplier
      - later_cost
      - months_compared
      - offer
      - rests_on_example
      - saving
    Application:
      type: object
      description: What was signed for one point. Once it is accepted, the contract
        has the same id.
      properties:
        offer:
          $ref: '#/components/schemas/OfferName'
        code:
          type: string
          description: The POD or PDR. A new connection may have none yet.
        address:
          $ref: '#/components/schemas/Address'
        use:
          enum:
          - resident
          - non_resident
          - business
          type: string
        yearly_consumption:
          type: integer
        power_kw:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          nullable: true
        start_event:
          enum:
          - switch
          - subentro
          - new_connection
          type: string
        start_date:
          type: string
          format: date
          description: The expected decorrenza.
        payment_method:
          enum:
          - sdd
          - card
          - transfer
          type: string
        e_bill:
          type: boolean
        id:
          type: string
          format: uuid
        customer_id:
          type: string
          format: uuid
        status:
          enum:
          - waiting
          - accepted
          - refused
          - withdrawn
          type: string
        status_label:
          type: string
        signed_at:
          type: string
          format: date-time
        consents:
          type: array
          items:
            enum:
            - marketing
            - profiling
            - partners
            type: string
      required:
      - address
      - code
      - consents
      - customer_id
      - e_bill
      - id
      - offer
      - payment_method
      - power_kw
      - signed_at
      - start_date
      - start_event
      - status
      - status_label
      - use
      - yearly_consumption
    ApplicationPage:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Application'
        next:
          type: string
          nullable: true
          description: The next page's URL. Null on the last.
      required:
      - next
      - results
    Association:
      type: object
      properties:
        id:
          type: integer
        title:
          type: string
        text:
          type: string
        is_example:
          type: boolean
      required:
      - id
      - is_example
      - text
      - title
    AssociationChoiceRequest:
      type: object
      properties:
        association_id:
          type: integer
      required:
      - association_id
    AssociationPage:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Association'
        next:
          type: string
          nullable: true
          description: The next page's URL. Null on the last.
      required:
      - next
      - results
    AverageHour:
      type: object
      properties:
        hour:
          type: integer
        kwh:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
      required:
      - hour
      - kwh
    Balance:
      type: object
      properties:
        owed:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '72.40'
        overdue:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '72.40'
        credit:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '72.40'
        next_collection:
          allOf:
          - $ref: '#/components/schemas/Collection'
          nullable: true
          description: Of one bill. Others may be taken that day.
        next_collected:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '72.40'
          description: All that is taken on the day of the next debit or card charge.
        open_bills:
          type: array
          items:
            $ref: '#/components/schemas/BillSummary'
          description: By due date.
      required:
      - credit
      - next_collected
      - next_collection
      - open_bills
      - overdue
      - owed
    BalanceSummary:
      type: object
      properties:
        owed:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '72.40'
        overdue:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '72.40'
        credit:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '72.40'
        next_collection:
          allOf:
          - $ref: '#/components/schemas/Collection'
          nullable: true
          description: Of one bill. Others may be taken that day.
        next_collected:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '72.40'
          description: All that is taken on the day of the next debit or card charge.
      required:
      - credit
      - next_collected
      - next_collection
      - overdue
      - owed
    Bands:
      type: object
      properties:
        f1:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
        f2:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
        f3:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
      required:
      - f1
      - f2
      - f3
    BestOffer:
      type: object
      properties:
        comparison:
          allOf:
          - $ref: '#/components/schemas/OfferComparison'
          nullable: true
          description: Null until a month is billed, and once the supply is over.
      required:
      - comparison
    Bill:
      type: object
      description: What a bill was issued with, which never changes.
      properties:
        id:
          type: string
          format: uuid
        number:
          type: string
        kind:
          enum:
          - periodic
          - closing
          - ricalcolo
          - credit_note
          type: string
        contract_id:
          type: string
          format: uuid
        commodity:
          enum:
          - electricity
          - gas
          type: string
        issue_date:
          type: string
          format: date
        due_date:
          type: string
          format: date
        first_date:
          type: string
          format: date
        last_date:
          type: string
          format: date
        quantity:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          description: kWh or Smc, of the months billed for the first time.
        estimated_quantity:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
        amount_due:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '72.40'
          description: Below zero, the bill leaves the customer in credit.
        rests_on_example:
          type: boolean
        payment:
          $ref: '#/components/schemas/PaymentState'
        offer:
          $ref: '#/components/schemas/OfferName'
        before_vat:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '72.40'
        vat:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '72.40'
        total:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '72.40'
        canone:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '72.40'
          description: The canone RAI, on top of the total.
        credit_used:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '72.40'
        time_barred:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '72.40'
          description: The part that is for consumption over two years old.
        cancels_id:
          type: string
          format: uuid
          nullable: true
        credit_note_id:
          type: string
          format: uuid
          nullable: true
      required:
      - amount_due
      - before_vat
      - cancels_id
      - canone
      - commodity
      - contract_id
      - credit_note_id
      - credit_used
      - due_date
      - estimated_quantity
      - first_date
      - id
      - issue_date
      - kind
      - last_date
      - number
      - offer
      - payment
      - quantity
      - rests_on_example
      - time_barred
      - total
      - vat
    BillDifferences:
      type: object
      properties:
        from_previous:
          allOf:
          - $ref: '#/components/schemas/Difference'
          nullable: true
        from_last_year:
          allOf:
          - $ref: '#/components/schemas/Difference'
          nullable: true
      required:
      - from_last_year
      - from_previous
    BillHeading:
      type: object
      description: What a bill was issued with, which never changes.
      properties:
        id:
          type: string
          format: uuid
        number:
          type: string
        kind:
          enum:
          - periodic
          - closing
          - ricalcolo
          - credit_note
          type: string
        contract_id:
          type: string
          format: uuid
        commodity:
          enum:
          - electricity
          - gas
          type: string
        issue_date:
          type: string
          format: date
        due_date:
          type: string
          format: date
        first_date:
          type: string
          format: date
        last_date:
          type: string
          format: date
        quantity:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          description: kWh or Smc, of the months billed for the first time.
        estimated_quantity:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
        amount_due:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '72.40'
          description: Below zero, the bill leaves the customer in credit.
        rests_on_example:
          type: boolean
      required:
      - amount_due
      - commodity
      - contract_id
      - due_date
      - estimated_quantity
      - first_date
      - id
      - issue_date
      - kind
      - last_date
      - number
      - quantity
      - rests_on_example
    BillSummary:
      type: object
      description: What a bill was issued with, which never changes.
      properties:
        id:
          type: string
          format: uuid
        number:
          type: string
        kind:
          enum:
          - periodic
          - closing
          - ricalcolo
          - credit_note
          type: string
        contract_id:
          type: string
          format: uuid
        commodity:
          enum:
          - electricity
          - gas
          type: string
        issue_date:
          type: string
          format: date
        due_date:
          type: string
          format: date
        first_date:
          type: string
          format: date
        last_date:
          type: string
          format: date
        quantity:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          description: kWh or Smc, of the months billed for the first time.
        estimated_quantity:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
        amount_due:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '72.40'
          description: Below zero, the bill leaves the customer in credit.
        rests_on_example:
          type: boolean
        payment:
          $ref: '#/components/schemas/PaymentState'
      required:
      - amount_due
      - commodity
      - contract_id
      - due_date
      - estimated_quantity
      - first_date
      - id
      - issue_date
      - kind
      - last_date
      - number
      - payment
      - quantity
      - rests_on_example
    BillSummaryPage:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/BillSummary'
        next:
          type: string
          nullable: true
          description: The next page's URL. Null on the last.
      required:
      - next
      - results
    BillYear:
      type: object
      properties:
        year:
          type: integer
      required:
      - year
    BillYearPage:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/BillYear'
        next:
          type: string
          nullable: true
          description: The next page's URL. Null on the last.
      required:
      - next
      - results
    Campaign:
      type: object
      properties:
        supplier:
          type: string
        referrer_credit:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '72.40'
        friend_credit:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '72.40'
        last_date:
          type: string
          format: date
          nullable: true
        is_example:
          type: boolean
      required:
      - friend_credit
      - is_example
      - last_date
      - referrer_credit
      - supplier
    Card:
      type: object
      properties:
        brand:
          type: string
        last_digits:
          type: string
        expiry_month:
          type: integer
        expiry_year:
          type: integer
      required:
      - brand
      - expiry_month
      - expiry_year
      - last_digits
    CardPayment:
      type: object
      properties:
        id:
          type: string
          format: uuid
        bill_id:
          type: string
          format: uuid
        amount:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '72.40'
        status:
          enum:
          - pending
          - succeeded
          - failed
          - abandoned
          type: string
        page_url:
          type: string
          readOnly: true
          description: The gateway's page, where the card is typed.
        return_url:
          type: string
          readOnly: true
          description: Where that page ends up.
      required:
      - amount
      - bill_id
      - id
      - page_url
      - return_url
      - status
    CardSetup:
      type: object
      properties:
        id:
          type: string
          format: uuid
        page_url:
          type: string
          description: The gateway's page, where the customer types the card.
        return_url:
          type: string
          description: Where that page ends up.
      required:
      - id
      - page_url
      - return_url
    CardSetupOutcome:
      type: object
      properties:
        status:
          enum:
          - saved
          - not_saved
          - pending
          type: string
          description: '`pending`: the gateway did not answer.'
      required:
      - status
    ChargeChange:
      type: object
      properties:
        name:
          type: string
        before:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '72.40'
          description: A year, before VAT.
        after:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '72.40'
      required:
      - after
      - before
      - name
    Closure:
      type: object
      properties:
        obstacles:
          type: array
          items:
            type: string
          description: Empty if the account can be closed.
      required:
      - obstacles
    CodeCheck:
      type: object
      properties:
        code:
          type: string
          nullable: true
          description: As it is stored. Null if it is not valid.
        problem:
          type: string
          nullable: true
      required:
      - code
      - problem
    CodeRequest:
      type: object
      properties:
        kind:
          enum:
          - pod
          - pdr
          - codice-fiscale
          - partita-iva
          - iban
          type: string
        code:
          type: string
          minLength: 1
          maxLength: 60
      required:
      - code
      - kind
    CoinEntry:
      type: object
      properties:
        date:
          type: string
          format: date
        kind:
          enum:
          - earned
          - returned
          - withdrawn
          - corrected
          - revoked
          - spent
          - refunded
          - expired
          - forfeited
          type: string
        kind_label:
          type: string
        subject:
          type: string
          nullable: true
          description: The mission or reward.
        coins:
          type: integer
      required:
      - coins
      - date
      - kind
      - kind_label
      - subject
    CoinEntryPage:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/CoinEntry'
        next:
          type: string
          nullable: true
          description: The next page's URL. Null on the last.
      required:
      - next
      - results
    Collection:
      type: object
      description: Money that will be taken without the customer doing anything.
      properties:
        method:
          enum:
          - sdd
          - card
          - transfer
          type: string
        date:
          type: string
          format: date
        amount:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '72.40'
      required:
      - amount
      - date
      - method
    ComparisonSheet:
      type: object
      properties:
        offer:
          type: string
        supplier:
          type: string
        dates:
          type: string
        introduction:
          type: string
        example_warning:
          type: string
        gaps:
          type: array
          items:
            type: string
        comparisons:
          type: array
          items:
            $ref: '#/components/schemas/Table'
        breakdowns:
          type: array
          items:
            $ref: '#/components/schemas/Table'
        assumptions:
          type: array
          items:
            type: string
        sections:
          type: array
          items:
            $ref: '#/components/schemas/TermsSection'
      required:
      - assumptions
      - breakdowns
      - comparisons
      - dates
      - example_warning
      - gaps
      - introduction
      - offer
      - sections
      - supplier
    ConfirmationRequest:
      type: object
      properties:
        password:
          type: string
          minLength: 1
          description: The present password.
          maxLength: 1000
      required:
      - password
    ConsentsRequest:
      type: object
      properties:
        consents:
          type: array
          items:
            enum:
            - marketing
            - profiling
            - partners
            type: string
          maxItems: 20
      required:
      - consents
    Consumption:
      type: object
      properties:
        unit:
          type: string
        months:
          type: array
          items:
            $ref: '#/components/schemas/MonthUse'
          description: Oldest first.
        total:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          nullable: true
        change:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          nullable: true
          description: On a year before, as a fraction.
        years:
          type: array
          items:
            type: integer
          description: All that have consumption.
        curve_months:
          type: array
          items:
            type: string
            pattern: ^[0-9]{4}-(0[1-9]|1[0-2])$
            example: 2026-07
          description: Those that have days and hours.
      required:
      - change
      - curve_months
      - months
      - total
      - unit
      - years
    Contract:
      type: object
      properties:
        id:
          type: string
          format: uuid
        customer_id:
          type: string
          format: uuid
        status:
          enum:
          - pending
          - active
          - ended
          - cancelled
          type: string
        status_label:
          type: string
        point:
          $ref: '#/components/schemas/Point'
        offer:
          $ref: '#/components/schemas/OfferName'
        first_date:
          type: string
          format: date
        last_date:
          type: string
          format: date
          nullable: true
        use:
          enum:
          - resident
          - non_resident
          - business
          type: string
        power_kw:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          nullable: true
        yearly_consumption:
          type: integer
          nullable: true
        payment_method:
          enum:
          - sdd
          - card
          - transfer
          type: string
        e_bill:
          type: boolean
        sections:
          type: array
          items:
            $ref: '#/components/schemas/TermsSection'
        terms_last_date:
          type: string
          format: date
          nullable: true
          description: Null if the terms go on until notice.
        has_discounts:
          type: boolean
          description: False once expired terms go on without theirs.
        renewal_months:
          type: integer
          nullable: true
          description: For how long the terms renew by themselves.
        upcoming_terms:
          type: array
          items:
            $ref: '#/components/schemas/UpcomingTerms'
        allows_paper_bill:
          type: boolean
        technical_request_fee:
          type: string
          description: In words, to show before a request is sent.
        meter:
          enum:
          - single
          - bands
          - null
          type: string
          nullable: true
        territory:
          type: string
          description: Gas only.
        distributor:
          type: string
        fault_phone:
          type: string
      required:
      - allows_paper_bill
      - customer_id
      - distributor
      - e_bill
      - fault_phone
      - first_date
      - has_discounts
      - id
      - last_date
      - meter
      - offer
      - payment_method
      - point
      - power_kw
      - renewal_months
      - sections
      - status
      - status_label
      - technical_request_fee
      - terms_last_date
      - territory
      - upcoming_terms
      - use
      - yearly_consumption
    ContractSummary:
      type: object
      properties:
        id:
          type: string
          format: uuid
        customer_id:
          type: string
          format: uuid
        status:
          enum:
          - pending
          - active
          - ended
          - cancelled
          type: string
        status_label:
          type: string
        point:
          $ref: '#/components/schemas/Point'
        offer:
          $ref: '#/components/schemas/OfferName'
        first_date:
          type: string
          format: date
        last_date:
          type: string
          format: date
          nullable: true
        use:
          enum:
          - resident
          - non_resident
          - business
          type: string
        power_kw:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          nullable: true
        yearly_consumption:
          type: integer
          nullable: true
        payment_method:
          enum:
          - sdd
          - card
          - transfer
          type: string
        e_bill:
          type: boolean
      required:
      - customer_id
      - e_bill
      - first_date
      - id
      - last_date
      - offer
      - payment_method
      - point
      - power_kw
      - status
      - status_label
      - use
      - yearly_consumption
    ContractSummaryPage:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/ContractSummary'
        next:
          type: string
          nullable: true
          description: The next page's URL. Null on the last.
      required:
      - next
      - results
    Cuscinetto:
      type: object
      properties:
        balance:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '72.40'
          description: Before VAT. Above zero, more was used than paid for.
        balance_quantity:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
        instalment:
          $ref: '#/components/schemas/Rata'
        next_instalment:
          allOf:
          - $ref: '#/components/schemas/Rata'
          nullable: true
        movements:
          type: array
          items:
            $ref: '#/components/schemas/CuscinettoMovement'
      required:
      - balance
      - balance_quantity
      - instalment
      - movements
      - next_instalment
    CuscinettoMovement:
      type: object
      properties:
        bill_id:
          type: string
          format: uuid
        issue_date:
          type: string
          format: date
        statement:
          $ref: '#/components/schemas/RataFissaStatement'
      required:
      - bill_id
      - issue_date
      - statement
    Customer:
      type: object
      properties:
        id:
          type: string
          format: uuid
        kind:
          enum:
          - person
          - business
          type: string
        name:
          type: string
        first_name:
          type: string
        last_name:
          type: string
        business_name:
          type: string
        tax_code:
          type: string
        vat_number:
          type: string
        email:
          type: string
          description: Where bills and notices go. If empty, to the login's address.
        phone:
          type: string
        pec:
          type: string
        sdi_code:
          type: string
        address:
          $ref: '#/components/schemas/Address'
      required:
      - address
      - business_name
      - email
      - first_name
      - id
      - kind
      - last_name
      - name
      - pec
      - phone
      - sdi_code
      - tax_code
      - vat_number
    CustomerPage:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Customer'
        next:
          type: string
          nullable: true
          description: The next page's URL. Null on the last.
      required:
      - next
      - results
    DailyConsumption:
      type: object
      properties:
        days:
          type: array
          items:
            $ref: '#/components/schemas/DayUse'
        average_day:
          type: array
          items:
            $ref: '#/components/schemas/AverageHour'
      required:
      - average_day
      - days
    DayUse:
      type: object
      properties:
        date:
          type: string
          format: date
        total:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
        bands:
          $ref: '#/components/schemas/Bands'
        is_estimated:
          type: boolean
      required:
      - bands
      - date
      - is_estimated
      - total
    DeliveryRequest:
      type: object
      properties:
        e_bill:
          type: boolean
          description: False for bills on paper.
      required:
      - e_bill
    Device:
      type: object
      properties:
        id:
          type: string
          format: uuid
        name:
          type: string
        logged_in_at:
          type: string
          format: date-time
        last_used_at:
          type: string
          format: date-time
          description: To within 15 minutes.
        is_current:
          type: boolean
      required:
      - id
      - is_current
      - last_used_at
      - logged_in_at
      - name
    DevicePage:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Device'
        next:
          type: string
          nullable: true
          description: The next page's URL. Null on the last.
      required:
      - next
      - results
    Difference:
      type: object
      properties:
        earlier_bill_id:
          type: string
          format: uuid
        earlier_amount_due:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '72.40'
        earlier_rests_on_example:
          type: boolean
        difference:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '72.40'
        main_reason:
          type: string
          nullable: true
          description: Null if nothing changed.
        parts:
          type: array
          items:
            $ref: '#/components/schemas/DifferencePart'
          description: They add up to the difference exactly.
      required:
      - difference
      - earlier_amount_due
      - earlier_bill_id
      - earlier_rests_on_example
      - main_reason
      - parts
    DifferencePart:
      type: object
      properties:
        code:
          type: string
        name:
          type: string
        amount:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '72.40'
          description: With VAT.
        note:
          type: string
      required:
      - amount
      - code
      - name
      - note
    DiscountStep:
      type: object
      properties:
        percent:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
        first_date:
          type: string
          format: date
        last_date:
          type: string
          format: date
          nullable: true
      required:
      - first_date
      - last_date
      - percent
    Donation:
      type: object
      properties:
        contract_id:
          type: string
          format: uuid
        is_running:
          type: boolean
        per_mille:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
        total:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '72.40'
        association:
          allOf:
          - $ref: '#/components/schemas/Association'
          nullable: true
        next_association:
          allOf:
          - $ref: '#/components/schemas/Association'
          nullable: true
          description: A change that holds from next year.
        years:
          type: array
          items:
            $ref: '#/components/schemas/DonationYear'
      required:
      - association
      - contract_id
      - is_running
      - next_association
      - per_mille
      - total
      - years
    DonationPage:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Donation'
        next:
          type: string
          nullable: true
          description: The next page's URL. Null on the last.
      required:
      - next
      - results
    DonationYear:
      type: object
      properties:
        year:
          type: integer
        turnover:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '72.40'
          description: Billed before taxes.
        amount:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '72.40'
        association:
          allOf:
          - $ref: '#/components/schemas/Association'
          nullable: true
        is_closed:
          type: boolean
        paid_to:
          allOf:
          - $ref: '#/components/schemas/Association'
          nullable: true
        paid_date:
          type: string
          format: date
          nullable: true
      required:
      - amount
      - association
      - is_closed
      - paid_date
      - paid_to
      - turnover
      - year
    EmailChangeRequest:
      type: object
      properties:
        password:
          type: string
          minLength: 1
          description: The present password.
          maxLength: 1000
        email:
          type: string
          format: email
          minLength: 1
          maxLength: 254
      required:
      - email
      - password
    EmailRequest:
      type: object
      properties:
        email:
          type: string
          format: email
          minLength: 1
          maxLength: 254
      required:
      - email
    Enquiry:
      type: object
      properties:
        id:
          type: string
          format: uuid
        reference:
          type: string
        kind:
          enum:
          - request
          - complaint
          type: string
        contract_id:
          type: string
          format: uuid
          nullable: true
        subject:
          type: string
        text:
          type: string
        received_at:
          type: string
          format: date-time
        due_date:
          type: string
          format: date
          description: The day by which we answer.
        answer:
          type: string
        answered_at:
          type: string
          format: date-time
          nullable: true
      required:
      - answer
      - answered_at
      - contract_id
      - due_date
      - id
      - kind
      - received_at
      - reference
      - subject
      - text
    EnquiryPage:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Enquiry'
        next:
          type: string
          nullable: true
          description: The next page's URL. Null on the last.
      required:
      - next
      - results
    Error:
      type: object
      properties:
        error:
          $ref: '#/components/schemas/ErrorDetail'
      required:
      - error
    ErrorDetail:
      type: object
      properties:
        code:
          type: string
          description: Never changes or is translated.
        message:
          type: string
          description: Fit to show to the customer.
        details:
          type: array
          items:
            $ref: '#/components/schemas/FieldError'
      required:
      - code
      - details
      - message
    Event:
      type: object
      properties:
        id:
          type: string
          format: uuid
        kind:
          enum:
          - signed
          - accepted
          - refused
          - postponed
          - activated
          - cancelled
          - withdrawn
          - offer_changed
          - change_withdrawn
          - renewal_notice
          - unilateral_notice
          - change_dropped
          - change_restored
          - step_reminder
          - renewal_reminder
          - expiry_reminder
          - renewed
          - extended
          - terms_started
          - consents_changed
          - work_requested
          - work_done
          - work_declined
          - recesso
          - supplier_recesso
          - switch_out
          - end_called_off
          - ended
          type: string
        title:
          type: string
        text:
          type: string
        note:
          type: string
        recorded_at:
          type: string
          format: date-time
        has_document:
          type: boolean
          readOnly: true
      required:
      - has_document
      - id
      - kind
      - note
      - recorded_at
      - text
      - title
    EventPage:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Event'
        next:
          type: string
          nullable: true
          description: The next page's URL. Null on the last.
      required:
      - next
      - results
    ExpiringCoins:
      type: object
      properties:
        coins:
          type: integer
        expiry_date:
          type: string
          format: date
          description: The first day without them.
      required:
      - coins
      - expiry_date
    Explanation:
      type: object
      properties:
        groups:
          type: array
          items:
            $ref: '#/components/schemas/LineGroup'
        vat:
          type: array
          items:
            $ref: '#/components/schemas/Vat'
        rata_fissa:
          allOf:
          - $ref: '#/components/schemas/RataFissaStatement'
          nullable: true
      required:
      - groups
      - rata_fissa
      - vat
    FieldError:
      type: object
      properties:
        field:
          type: string
          description: A path such as `points.0.code`. Empty if it is about no one
            field.
        code:
          type: string
        message:
          type: string
      required:
      - code
      - field
      - message
    Footprint:
      type: object
      properties:
        questions:
          type: array
          items:
            $ref: '#/components/schemas/FootprintQuestion'
        advice:
          type: array
          items:
            type: string
      required:
      - advice
      - questions
    FootprintAnswersRequest:
      type: object
      properties:
        answers:
          type: object
          additionalProperties:
            type: string
          description: An option's value for each question's name.
      required:
      - answers
    FootprintQuestion:
      type: object
      properties:
        name:
          type: string
        text:
          type: string
        options:
          type: array
          items:
            $ref: '#/components/schemas/Option'
        answer:
          type: string
          nullable: true
      required:
      - answer
      - name
      - options
      - text
    FormulaInput:
      type: object
      properties:
        name:
          type: string
        value:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
        unit:
          type: string
          description: Empty for a plain factor.
        origin:
          enum:
          - index
          - offer
          - regulated
          - supply
          type: string
        origin_label:
          type: string
        status:
          enum:
          - published
          - provisional
          - example
          type: string
        published_by:
          type: string
      required:
      - name
      - origin
      - origin_label
      - published_by
      - status
      - unit
      - value
    FuelMix:
      type: object
      properties:
        year:
          type: integer
        columns:
          type: array
          items:
            type: string
        rows:
          type: array
          items:
            $ref: '#/components/schemas/FuelShare'
      required:
      - columns
      - rows
      - year
    FuelShare:
      type: object
      properties:
        name:
          type: string
        shares:
          type: array
          items:
            type: string
            format: decimal
            pattern: ^-?[0-9]+(\.[0-9]+)?$
          description: A fraction for each column.
      required:
      - name
      - shares
    Greeners:
      type: object
      properties:
        membership:
          allOf:
          - $ref: '#/components/schemas/Membership'
          nullable: true
        can_join:
          type: boolean
        credit_contract_ids:
          type: array
          items:
            type: string
            format: uuid
          description: The member's contracts that a bill credit can go to.
        coin_months:
          type: integer
          description: How long coins last. 0 if they do not expire.
        consent_text:
          type: string
          description: What whoever joins agrees to.
        rules_url:
          type: string
      required:
      - can_join
      - coin_months
      - consent_text
      - credit_contract_ids
      - membership
      - rules_url
    GrowingDiscount:
      type: object
      properties:
        name:
          type: string
        taken_off:
          type: string
        steps:
          type: array
          items:
            $ref: '#/components/schemas/DiscountStep'
        current:
          allOf:
          - $ref: '#/components/schemas/DiscountStep'
          nullable: true
        next:
          allOf:
          - $ref: '#/components/schemas/DiscountStep'
          nullable: true
      required:
      - current
      - name
      - next
      - steps
      - taken_off
    GrowingDiscountPage:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/GrowingDiscount'
        next:
          type: string
          nullable: true
          description: The next page's URL. Null on the last.
      required:
      - next
      - results
    HolderRequest:
      type: object
      properties:
        kind:
          enum:
          - person
          - business
          type: string
        address:
          allOf:
          - $ref: '#/components/schemas/AddressRequest'
          description: The billing address.
        first_name:
          type: string
          maxLength: 60
        last_name:
          type: string
          maxLength: 60
        business_name:
          type: string
          maxLength: 80
        tax_code:
          type: string
          maxLength: 60
        vat_number:
          type: string
          maxLength: 60
        phone:
          type: string
          minLength: 1
          pattern: ^\+?[0-9][0-9 ./-]{5,}$
          maxLength: 20
        pec:
          type: string
          format: email
          minLength: 1
          maxLength: 254
        sdi_code:
          type: string
          minLength: 1
          pattern: ^[0-9A-Z]{7}$
      required:
      - address
      - kind
    Home:
      type: object
      properties:
        name:
          type: string
        balance:
          $ref: '#/components/schemas/BalanceSummary'
        rests_on_example:
          type: boolean
          description: Some of what is owed.
        next_collected:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '72.40'
          description: As in `balance`.
        tasks:
          type: array
          items:
            $ref: '#/components/schemas/Task'
          description: What needs the customer, urgent things first.
        supplies:
          type: array
          items:
            $ref: '#/components/schemas/SupplyAtAGlance'
        applications:
          type: array
          items:
            $ref: '#/components/schemas/Application'
          description: Those still being checked.
        latest_bills:
          type: array
          items:
            $ref: '#/components/schemas/BillHeading'
      required:
      - applications
      - balance
      - latest_bills
      - name
      - next_collected
      - rests_on_example
      - supplies
      - tasks
    HourUse:
      type: object
      properties:
        start_at:
          type: string
          format: date-time
        band:
          enum:
          - F1
          - F2
          - F3
          type: string
        kwh:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
      required:
      - band
      - kwh
      - start_at
    HourUsePage:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/HourUse'
        next:
          type: string
          nullable: true
          description: The next page's URL. Null on the last.
      required:
      - next
      - results
    IndexHistory:
      type: object
      properties:
        index:
          type: string
        unit:
          type: string
        sources:
          type: string
        months:
          type: array
          items:
            $ref: '#/components/schemas/IndexValue'
      required:
      - index
      - months
      - sources
      - unit
    IndexValue:
      type: object
      properties:
        month:
          type: string
          pattern: ^[0-9]{4}-(0[1-9]|1[0-2])$
          example: 2026-07
        value:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
      required:
      - month
      - value
    Invitation:
      type: object
      properties:
        code:
          type: string
          description: The answer to the sign-up's `referral_code` question.
        campaigns:
          type: array
          items:
            $ref: '#/components/schemas/Campaign'
      required:
      - campaigns
      - code
    JoiningRequest:
      type: object
      properties:
        consents:
          type: boolean
      required:
      - consents
    LeftOutOffer:
      type: object
      properties:
        offer:
          allOf:
          - $ref: '#/components/schemas/OfferName'
          nullable: true
          description: Null for the present offer.
        reason:
          type: string
      required:
      - offer
      - reason
    Level:
      type: object
      properties:
        name:
          type: string
        missions_needed:
          type: integer
        is_example:
          type: boolean
      required:
      - is_example
      - missions_needed
      - name
    Line:
      type: object
      properties:
        code:
          type: string
        name:
          type: string
        quota:
          enum:
          - consumption
          - fixed
          - power
          - one_off
          type: string
        band:
          type: string
        first_date:
          type: string
          format: date
        last_date:
          type: string
          format: date
        quantity:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
        quantity_origin:
          type: string
        unit:
          enum:
          - kWh
          - Smc
          - month
          - day
          - kW-month
          - kW-day
          - each
          type: string
        unit_price:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
        amount:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '72.40'
        vat_rate:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          nullable: true
          description: A fraction. Null outside VAT.
        is_reversal:
          type: boolean
          description: Takes back what an earlier bill charged.
        formula:
          type: string
          description: Of the unit price, in words.
        worked_formula:
          type: string
          description: The same with that month's numbers.
        inputs:
          type: array
          items:
            $ref: '#/components/schemas/FormulaInput'
        rests_on_example:
          type: boolean
      required:
      - amount
      - band
      - code
      - first_date
      - formula
      - inputs
      - is_reversal
      - last_date
      - name
      - quantity
      - quantity_origin
      - quota
      - rests_on_example
      - unit
      - unit_price
      - vat_rate
      - worked_formula
    LineBlock:
      type: object
      properties:
        month:
          type: string
          pattern: ^[0-9]{4}-(0[1-9]|1[0-2])$
          example: 2026-07
          nullable: true
        ricalcolo_reason:
          type: string
          description: Empty where the month is billed for the first time.
        lines:
          type: array
          items:
            $ref: '#/components/schemas/Line'
      required:
      - lines
      - month
      - ricalcolo_reason
    LineGroup:
      type: object
      properties:
        code:
          enum:
          - sale
          - network
          - system
          - excise
          - bonus
          - other
          - instalment
          - canone
          type: string
        name:
          type: string
        meaning:
          type: string
        amount:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '72.40'
        blocks:
          type: array
          items:
            $ref: '#/components/schemas/LineBlock'
      required:
      - amount
      - blocks
      - code
      - meaning
      - name
    LoginRequest:
      type: object
      properties:
        email:
          type: string
          format: email
          minLength: 1
          maxLength: 254
        password:
          type: string
          minLength: 1
          maxLength: 1000
        code:
          type: string
          minLength: 1
          description: From the authenticator app, or a recovery code.
          maxLength: 20
        device_name:
          type: string
          default: ''
          description: Shown in the list of devices.
          maxLength: 100
      required:
      - email
      - password
    MailedKeyRequest:
      type: object
      properties:
        key:
          type: string
          minLength: 1
          description: The last part of the link in the mail.
          maxLength: 200
      required:
      - key
    Mandate:
      type: object
      properties:
        id:
          type: string
          format: uuid
        reference:
          type: string
        status:
          enum:
          - active
          - suspended
          - revoked
          - lapsed
          type: string
        holder_name:
          type: string
        masked_iban:
          type: string
        signed_at:
          type: string
          format: date-time
      required:
      - holder_name
      - id
      - masked_iban
      - reference
      - signed_at
      - status
    Me:
      type: object
      properties:
        email:
          type: string
        pending_email:
          type: string
          nullable: true
          description: A new address that is still to be confirmed.
        language:
          enum:
          - it
          - en
          type: string
        has_two_factor:
          type: boolean
      required:
      - email
      - has_two_factor
      - language
      - pending_email
    Membership:
      type: object
      properties:
        coins:
          type: integer
        missions_done:
          type: integer
        level:
          allOf:
          - $ref: '#/components/schemas/Level'
          nullable: true
        next_level:
          allOf:
          - $ref: '#/components/schemas/Level'
          nullable: true
        expiring:
          allOf:
          - $ref: '#/components/schemas/ExpiringCoins'
          nullable: true
      required:
      - coins
      - expiring
      - level
      - missions_done
      - next_level
    Meter:
      type: object
      properties:
        takes_self_readings:
          type: boolean
        registers:
          type: array
          items:
            type: string
          description: 'What a self-reading gives, in order: `F1`, `F2`, `F3`, or
            only `total`.'
        unit:
          type: string
        earliest_read_date:
          type: string
          format: date
      required:
      - earliest_read_date
      - registers
      - takes_self_readings
      - unit
    MethodChoiceRequest:
      type: object
      properties:
        method:
          enum:
          - sdd
          - card
          - transfer
          type: string
          description: For direct debit, sign a mandate instead.
      required:
      - method
    Mission:
      type: object
      properties:
        trigger:
          enum:
          - e_bill
          - direct_debit
          - self_reading
          - paid_on_time
          - anniversary
          - used_less
          - out_of_f1
          - footprint
          - referral
          - manual
          type: string
        title:
          type: string
        text:
          type: string
        coins:
          type: integer
        max_times:
          type: integer
          nullable: true
        per:
          enum:
          - ever
          - year
          - month
          type: string
        last_date:
          type: string
          format: date
          nullable: true
        is_example:
          type: boolean
        times:
          type: integer
          description: Done so far, in the span that `per` names.
        is_done:
          type: boolean
      required:
      - coins
      - is_done
      - is_example
      - last_date
      - max_times
      - per
      - text
      - times
      - title
      - trigger
    MissionPage:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Mission'
        next:
          type: string
          nullable: true
          description: The next page's URL. Null on the last.
      required:
      - next
      - results
    MonthUse:
      type: object
      properties:
        month:
          type: string
          pattern: ^[0-9]{4}-(0[1-9]|1[0-2])$
          example: 2026-07
        total:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
        bands:
          allOf:
          - $ref: '#/components/schemas/Bands'
          nullable: true
        kind:
          enum:
          - actual
          - self
          - estimated
          type: string
        is_complete:
          type: boolean
          description: False if only some of the days supplied are known.
      required:
      - bands
      - is_complete
      - kind
      - month
      - total
    NewCardPaymentRequest:
      type: object
      properties:
        amount:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '72.40'
          description: What is due next, if left out.
        despite_debit:
          type: boolean
          default: false
          description: Pay twice, and keep the rest as credit.
    NewEnquiryRequest:
      type: object
      properties:
        kind:
          enum:
          - request
          - complaint
          type: string
        subject:
          type: string
          minLength: 1
          maxLength: 120
        text:
          type: string
          minLength: 1
          maxLength: 5000
        contract_id:
          type: string
          format: uuid
          nullable: true
      required:
      - kind
      - subject
      - text
    NewMandateRequest:
      type: object
      properties:
        holder_name:
          type: string
          minLength: 1
          maxLength: 140
        iban:
          type: string
          minLength: 1
          maxLength: 60
        bic:
          type: string
          default: ''
          maxLength: 20
        accepts_terms:
          type: boolean
      required:
      - accepts_terms
      - holder_name
      - iban
    NewOfferChangeRequest:
      type: object
      properties:
        offer:
          type: string
          minLength: 1
          maxLength: 50
          pattern: ^[-a-zA-Z0-9_]+$
        version:
          type: integer
          maximum: 32767
          minimum: 1
          description: The one that was shown.
        accepts_terms:
          type: boolean
          description: The terms, and the offer's declarations.
      required:
      - accepts_terms
      - offer
      - version
    NewPlanRequest:
      type: object
      properties:
        count:
          type: integer
          minimum: 2
      required:
      - count
    NewQuoteRequest:
      type: object
      description: Whatever is left out is taken from the typical household.
      properties:
        use:
          enum:
          - resident
          - non_resident
          - business
          type: string
        yearly_consumption:
          type: integer
          maximum: 1000000
          minimum: 1
          description: kWh or Smc.
        power_kw:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          description: Electricity only.
        meter:
          enum:
          - single
          - bands
          type: string
          description: Electricity only.
        territory:
          enum:
          - Abruzzo other zones
          - Abruzzo zones E,F
          - Basilicata
          - Calabria
          - Campania
          - Emilia-Romagna
          - Friuli-Venezia Giulia
          - Lazio
          - Lazio ex Cassa del Mezzogiorno
          - Liguria zone E
          - Liguria zone F
          - Liguria zones C,D
          - Lombardia
          - Marche
          - Molise
          - Piemonte
          - Puglia
          - Sardegna
          - Sicilia
          - Toscana
          - Trentino-Alto Adige
          - Umbria
          - Valle d'Aosta
          - Veneto
          type: string
          description: Gas only.
        offer:
          type: string
          minLength: 1
          maxLength: 50
          pattern: ^[-a-zA-Z0-9_]+$
      required:
      - offer
    NewRecessoRequest:
      type: object
      properties:
        last_date:
          type: string
          format: date
          description: The last day of supply.
        understood:
          type: boolean
          description: That the meter will be closed.
      required:
      - last_date
      - understood
    NewRedemptionRequest:
      type: object
      properties:
        reward_id:
          type: string
          format: uuid
        coins:
          type: integer
          description: The price that the member saw.
        address:
          type: string
          default: ''
          description: Needed for goods.
          maxLength: 300
        contract_id:
          type: string
          format: uuid
          description: Needed for a bill credit.
      required:
      - coins
      - reward_id
    NewTechnicalRequestRequest:
      type: object
      properties:
        kind:
          enum:
          - power
          - move_meter
          - check_meter
          - other
          type: string
        power_kw:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          description: For a change of power.
        details:
          type: string
          maxLength: 1000
      required:
      - kind
    Offer:
      type: object
      properties:
        offer:
          $ref: '#/components/schemas/OfferName'
        for_households:
          type: boolean
        for_businesses:
          type: boolean
        payment_methods:
          type: array
          items:
            enum:
            - sdd
            - card
            - transfer
            type: string
        is_indexed:
          type: boolean
        opening_prices:
          type: array
          items:
            $ref: '#/components/schemas/Term'
        later_prices:
          type: array
          items:
            $ref: '#/components/schemas/Term'
        estimated_for:
          type: string
        years:
          type: array
          items:
            $ref: '#/components/schemas/YearCost'
          nullable: true
        why_no_estimate:
          type: string
        sections:
          type: array
          items:
            $ref: '#/components/schemas/TermsSection'
        declarations:
          type: array
          items:
            type: string
        assumptions:
          type: array
          items:
            type: string
        indices:
          type: array
          items:
            $ref: '#/components/schemas/IndexHistory'
        fuel_mix:
          allOf:
          - $ref: '#/components/schemas/FuelMix'
          nullable: true
      required:
      - assumptions
      - declarations
      - estimated_for
      - for_businesses
      - for_households
      - fuel_mix
      - indices
      - is_indexed
      - later_prices
      - offer
      - opening_prices
      - payment_methods
      - sections
      - why_no_estimate
      - years
    OfferChange:
      type: object
      properties:
        id:
          type: string
          format: uuid
        offer:
          $ref: '#/components/schemas/OfferName'
        first_date:
          type: string
          format: date
      required:
      - first_date
      - id
      - offer
    OfferComparison:
      type: object
      properties:
        offer:
          $ref: '#/components/schemas/OfferName'
        first_date:
          type: string
          format: date
        last_date:
          type: string
          format: date
        months:
          type: integer
        quantity:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
        estimated_quantity:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
        past_cost:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '72.40'
          nullable: true
        cost_of_staying:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '72.40'
          nullable: true
          description: On the terms of the twelve months ahead.
        gaps:
          type: array
          items:
            type: string
          description: Why the cost of staying is unknown, if it is.
        rests_on_example:
          type: boolean
        best:
          allOf:
          - $ref: '#/components/schemas/OfferName'
          nullable: true
          description: Null if none saves money.
        is_conclusive:
          type: boolean
        alternatives:
          type: array
          items:
            $ref: '#/components/schemas/Alternative'
        unavailable:
          type: array
          items:
            $ref: '#/components/schemas/UnavailableOffer'
      required:
      - alternatives
      - best
      - cost_of_staying
      - estimated_quantity
      - first_date
      - gaps
      - is_conclusive
      - last_date
      - months
      - offer
      - past_cost
      - quantity
      - rests_on_example
      - unavailable
    OfferName:
      type: object
      properties:
        slug:
          type: string
        version:
          type: integer
        name:
          type: string
        supplier:
          type: string
        commodity:
          enum:
          - electricity
          - gas
          type: string
        is_demo:
          type: boolean
          description: Not an offer that the supplier makes today.
      required:
      - commodity
      - is_demo
      - name
      - slug
      - supplier
      - version
    OfferOption:
      type: object
      properties:
        offer:
          $ref: '#/components/schemas/OfferName'
        first_date:
          type: string
          format: date
          description: When it would apply, if signed now.
        problem:
          type: string
          nullable: true
          description: Why it cannot be had.
      required:
      - first_date
      - offer
      - problem
    OfferOptionPage:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/OfferOption'
        next:
          type: string
          nullable: true
          description: The next page's URL. Null on the last.
      required:
      - next
      - results
    OfferSummary:
      type: object
      properties:
        offer:
          $ref: '#/components/schemas/OfferName'
        for_households:
          type: boolean
        for_businesses:
          type: boolean
        payment_methods:
          type: array
          items:
            enum:
            - sdd
            - card
            - transfer
            type: string
        is_indexed:
          type: boolean
        opening_prices:
          type: array
          items:
            $ref: '#/components/schemas/Term'
        later_prices:
          type: array
          items:
            $ref: '#/components/schemas/Term'
        estimated_for:
          type: string
        years:
          type: array
          items:
            $ref: '#/components/schemas/YearCost'
          nullable: true
        why_no_estimate:
          type: string
      required:
      - estimated_for
      - for_businesses
      - for_households
      - is_indexed
      - later_prices
      - offer
      - opening_prices
      - payment_methods
      - why_no_estimate
      - years
    OfferSummaryPage:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/OfferSummary'
        next:
          type: string
          nullable: true
          description: The next page's URL. Null on the last.
      required:
      - next
      - results
    Option:
      type: object
      properties:
        value:
          type: string
        text:
          type: string
      required:
      - text
      - value
    OrderPaymentRequest:
      type: object
      properties:
        method:
          enum:
          - sdd
          - card
          - transfer
          type: string
        e_bill:
          type: boolean
          default: true
        holder_name:
          type: string
          description: Needed for direct debit.
          maxLength: 70
        iban:
          type: string
          description: Needed for direct debit.
          maxLength: 60
        authorises_debit:
          type: boolean
          default: false
      required:
      - method
    OrderRequest:
      type: object
      properties:
        holder:
          $ref: '#/components/schemas/HolderRequest'
        points:
          type: array
          items:
            $ref: '#/components/schemas/PointOrderRequest'
          description: Electricity, gas or both.
          maxItems: 2
          minItems: 1
        payment:
          $ref: '#/components/schemas/OrderPaymentRequest'
        early_start:
          type: boolean
          default: false
          description: Do not wait for the ripensamento to end.
        consents:
          type: array
          items:
            enum:
            - marketing
            - profiling
            - partners
            type: string
          maxItems: 3
        answers:
          type: object
          additionalProperties:
            type: string
            maxLength: 200
          description: To the offer's `questions`, by name.
      required:
      - holder
      - payment
      - points
    PasswordChangeRequest:
      type: object
      properties:
        password:
          type: string
          minLength: 1
          description: The present password.
          maxLength: 1000
        new_password:
          type: string
          minLength: 1
          maxLength: 1000
      required:
      - new_password
      - password
    PasswordResetRequest:
      type: object
      properties:
        key:
          type: string
          minLength: 1
          description: The last part of the link in the mail.
          maxLength: 200
        new_password:
          type: string
          minLength: 1
          maxLength: 1000
      required:
      - key
      - new_password
    PatchedContactDetailsRequest:
      type: object
      properties:
        email:
          type: string
        phone:
          type: string
        pec:
          type: string
          description: For a business.
        sdi_code:
          type: string
          description: For a business.
        address:
          $ref: '#/components/schemas/AddressRequest'
    PatchedPreferencesRequest:
      type: object
      properties:
        language:
          enum:
          - it
          - en
          type: string
          description: The language of our mail.
    PaymentMethod:
      type: object
      properties:
        method:
          enum:
          - sdd
          - card
          - transfer
          type: string
        allowed_methods:
          type: array
          items:
            enum:
            - sdd
            - card
            - transfer
            type: string
        mandate:
          allOf:
          - $ref: '#/components/schemas/Mandate'
          nullable: true
        mandate_terms:
          type: array
          items:
            type: string
          description: To show before a mandate is signed.
        card:
          allOf:
          - $ref: '#/components/schemas/Card'
          nullable: true
          description: Shared by the customer's contracts that go by card.
      required:
      - allowed_methods
      - card
      - mandate
      - mandate_terms
      - method
    PaymentOptions:
      type: object
      properties:
        payment:
          $ref: '#/components/schemas/PaymentState'
        accepts_cards:
          type: boolean
        is_test_gateway:
          type: boolean
        debit_is_with_bank:
          type: boolean
          description: If so, a card payment needs `despite_debit`.
        transfer:
          $ref: '#/components/schemas/Transfer'
        plan:
          $ref: '#/components/schemas/PlanOptions'
        instalments_left:
          type: array
          items:
            $ref: '#/components/schemas/PlanInstalment'
        formal_notice_date:
          type: string
          format: date
          nullable: true
          description: The last day to pay that it gives.
      required:
      - accepts_cards
      - debit_is_with_bank
      - formal_notice_date
      - instalments_left
      - is_test_gateway
      - payment
      - plan
      - transfer
    PaymentState:
      type: object
      properties:
        status:
          enum:
          - paid
          - nothing_to_pay
          - cancelled
          - written_off
          - to_pay
          - debit_scheduled
          - card_scheduled
          - in_progress
          - returned
          - overdue
          - plan_requested
          - in_plan
          type: string
        status_label:
          type: string
        owed:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '72.40'
        payable:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '72.40'
          description: 'What is due next: less than `owed` only in a plan.'
        due_date:
          type: string
          format: date
          nullable: true
          description: Of what is `payable`.
        is_overdue:
          type: boolean
        needs_action:
          type: boolean
          description: Nothing will collect it unless the customer does.
        collection:
          allOf:
          - $ref: '#/components/schemas/Collection'
          nullable: true
        failure:
          type: string
          description: Why the last attempt failed, if it did.
      required:
      - collection
      - due_date
      - failure
      - is_overdue
      - needs_action
      - owed
      - payable
      - status
      - status_label
    Plan:
      type: object
      properties:
        status:
          enum:
          - requested
          - granted
          - refused
          - broken
          type: string
        amount:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '72.40'
        instalments:
          type: array
          items:
            $ref: '#/components/schemas/PlanInstalment'
      required:
      - amount
      - instalments
      - status
    PlanInstalment:
      type: object
      properties:
        due_date:
          type: string
          format: date
        amount:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '72.40'
      required:
      - amount
      - due_date
    PlanOptions:
      type: object
      properties:
        problem:
          type: string
          nullable: true
          description: Why instalments cannot be asked for.
        fewest:
          type: integer
        most:
          type: integer
        by_right:
          type: integer
          description: Up to this many are granted at once.
      required:
      - by_right
      - fewest
      - most
      - problem
    Pledge:
      type: object
      properties:
        association:
          $ref: '#/components/schemas/Association'
        first_year:
          type: integer
      required:
      - association
      - first_year
    Point:
      type: object
      properties:
        commodity:
          enum:
          - electricity
          - gas
          type: string
        code:
          type: string
          description: The POD or PDR.
        address:
          $ref: '#/components/schemas/Address'
      required:
      - address
      - code
      - commodity
    PointOrderRequest:
      type: object
      properties:
        offer:
          type: string
          minLength: 1
          maxLength: 50
          pattern: ^[-a-zA-Z0-9_]+$
        quote_id:
          type: string
          format: uuid
        address:
          $ref: '#/components/schemas/AddressRequest'
        code:
          type: string
          default: ''
          description: The POD or PDR. A new connection may have none yet.
          maxLength: 60
        use:
          enum:
          - resident
          - non_resident
          - business
          type: string
        yearly_consumption:
          type: integer
          maximum: 10000000
          minimum: 0
        start_event:
          enum:
          - switch
          - subentro
          - new_connection
          type: string
          default: switch
        power_kw:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          description: Needed for electricity.
        meter:
          enum:
          - single
          - bands
          type: string
          default: bands
        hourly_price:
          type: boolean
          default: false
        territory:
          enum:
          - Abruzzo other zones
          - Abruzzo zones E,F
          - Basilicata
          - Calabria
          - Campania
          - Emilia-Romagna
          - Friuli-Venezia Giulia
          - Lazio
          - Lazio ex Cassa del Mezzogiorno
          - Liguria zone E
          - Liguria zone F
          - Liguria zones C,D
          - Lombardia
          - Marche
          - Molise
          - Piemonte
          - Puglia
          - Sardegna
          - Sicilia
          - Toscana
          - Trentino-Alto Adige
          - Umbria
          - Valle d'Aosta
          - Veneto
          type: string
          description: Needed for gas.
      required:
      - address
      - offer
      - use
      - yearly_consumption
    PointPreview:
      type: object
      properties:
        offer:
          $ref: '#/components/schemas/OfferName'
        code:
          type: string
          description: The POD or PDR. A new connection may have none yet.
        address:
          $ref: '#/components/schemas/Address'
        use:
          enum:
          - resident
          - non_resident
          - business
          type: string
        yearly_consumption:
          type: integer
        power_kw:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          nullable: true
        start_event:
          enum:
          - switch
          - subentro
          - new_connection
          type: string
        start_date:
          type: string
          format: date
          description: The expected decorrenza.
        payment_method:
          enum:
          - sdd
          - card
          - transfer
          type: string
        e_bill:
          type: boolean
        start_fee:
          type: string
          readOnly: true
        declarations:
          type: array
          items:
            type: string
        sections:
          type: array
          items:
            $ref: '#/components/schemas/TermsSection'
          readOnly: true
      required:
      - address
      - code
      - declarations
      - e_bill
      - offer
      - payment_method
      - power_kw
      - sections
      - start_date
      - start_event
      - start_fee
      - use
      - yearly_consumption
    PriceChange:
      type: object
      properties:
        date:
          type: string
          format: date
        new_offer:
          allOf:
          - $ref: '#/components/schemas/OfferName'
          nullable: true
        yearly_effect:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '72.40'
          nullable: true
          description: With VAT. Null if there is a `problem`.
        charges:
          type: array
          items:
            $ref: '#/components/schemas/ChargeChange'
        rests_on_example:
          type: boolean
        problem:
          type: string
      required:
      - charges
      - date
      - new_offer
      - problem
      - rests_on_example
      - yearly_effect
    PricesAhead:
      type: object
      properties:
        yearly_consumption:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          nullable: true
        changes:
          type: array
          items:
            $ref: '#/components/schemas/PriceChange'
        assumptions:
          type: array
          items:
            type: string
      required:
      - assumptions
      - changes
      - yearly_consumption
    Question:
      type: object
      properties:
        name:
          type: string
          description: Its key in the order's `answers`.
        text:
          type: string
        note:
          type: string
        is_required:
          type: boolean
        options:
          type: array
          items:
            $ref: '#/components/schemas/Option'
          description: Empty for a free answer.
      required:
      - is_required
      - name
      - note
      - options
      - text
    Quote:
      type: object
      properties:
        id:
          type: string
          format: uuid
        offer:
          $ref: '#/components/schemas/OfferName'
        use:
          enum:
          - resident
          - non_resident
          - business
          type: string
        yearly_consumption:
          type: integer
        power_kw:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          nullable: true
        meter:
          enum:
          - single
          - bands
          - null
          type: string
          nullable: true
        territory:
          enum:
          - Abruzzo other zones
          - Abruzzo zones E,F
          - Basilicata
          - Calabria
          - Campania
          - Emilia-Romagna
          - Friuli-Venezia Giulia
          - Lazio
          - Lazio ex Cassa del Mezzogiorno
          - Liguria zone E
          - Liguria zone F
          - Liguria zones C,D
          - Lombardia
          - Marche
          - Molise
          - Piemonte
          - Puglia
          - Sardegna
          - Sicilia
          - Toscana
          - Trentino-Alto Adige
          - Umbria
          - Valle d'Aosta
          - Veneto
          - null
          type: string
          nullable: true
        expires_at:
          type: string
          format: date-time
      required:
      - expires_at
      - id
      - meter
      - offer
      - power_kw
      - territory
      - use
      - yearly_consumption
    RankedOffer:
      type: object
      properties:
        offer:
          $ref: '#/components/schemas/OfferName'
        years:
          type: array
          items:
            $ref: '#/components/schemas/YearCost'
        saving:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '72.40'
          nullable: true
          description: On the present offer, in the first year, with taxes.
        later_prices:
          type: array
          items:
            $ref: '#/components/schemas/Term'
      required:
      - later_prices
      - offer
      - saving
      - years
    Rata:
      type: object
      properties:
        first_month:
          type: string
          pattern: ^[0-9]{4}-(0[1-9]|1[0-2])$
          example: 2026-07
        reason:
          enum:
          - start
          - estimate
          - yearly
          - cooling_off
          - sii
          - distributor
          - supero
          type: string
        consumo_storico:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
        before_vat:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '72.40'
        amount:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '72.40'
        rests_on_example:
          type: boolean
      required:
      - amount
      - before_vat
      - consumo_storico
      - first_month
      - reason
      - rests_on_example
    RataFissa:
      type: object
      properties:
        cuscinetto:
          allOf:
          - $ref: '#/components/schemas/Cuscinetto'
          nullable: true
          description: Null until a Rata Fissa is billed.
      required:
      - cuscinetto
    RataFissaStatement:
      type: object
      description: Before VAT. Above zero, more was used than paid for.
      properties:
        instalments:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '72.40'
        real_cost:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '72.40'
        planned_quantity:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
        real_quantity:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
        settled:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '72.40'
        balance:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '72.40'
          description: The cuscinetto after this bill.
        balance_quantity:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
      required:
      - balance
      - balance_quantity
      - instalments
      - planned_quantity
      - real_cost
      - real_quantity
      - settled
    Reading:
      type: object
      properties:
        read_date:
          type: string
          format: date
        kind:
          enum:
          - actual
          - self
          - estimated
          type: string
        total:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
        f1:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          nullable: true
        f2:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          nullable: true
        f3:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          nullable: true
        new_meter:
          type: boolean
      required:
      - f1
      - f2
      - f3
      - kind
      - new_meter
      - read_date
      - total
    ReadingPage:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Reading'
        next:
          type: string
          nullable: true
          description: The next page's URL. Null on the last.
      required:
      - next
      - results
    Recesso:
      type: object
      properties:
        last_date:
          type: string
          format: date
          nullable: true
          description: The last day of supply, once an end is set.
        earliest_last_date:
          type: string
          format: date
          description: The first that can be asked for today.
      required:
      - earliest_last_date
      - last_date
    RecoveryCodes:
      type: object
      properties:
        recovery_codes:
          type: array
          items:
            type: string
          description: Those not used yet. Each works once.
      required:
      - recovery_codes
    RecoveryCodesQuestionRequest:
      type: object
      properties:
        password:
          type: string
          minLength: 1
          description: The present password.
          maxLength: 1000
        renew:
          type: boolean
          default: false
          description: Replace them with new ones.
      required:
      - password
    Redemption:
      type: object
      properties:
        id:
          type: string
          format: uuid
        reward:
          $ref: '#/components/schemas/Reward'
        coins:
          type: integer
        status:
          enum:
          - waiting
          - fulfilled
          - credited
          - cancelled
          type: string
        status_label:
          type: string
        address:
          type: string
        note:
          type: string
          description: 'From staff: a tracking number, a voucher or a receipt.'
        bill_id:
          type: string
          format: uuid
          nullable: true
        redeemed_at:
          type: string
          format: date-time
        can_be_cancelled:
          type: boolean
      required:
      - address
      - bill_id
      - can_be_cancelled
      - coins
      - id
      - note
      - redeemed_at
      - reward
      - status
      - status_label
    RedemptionPage:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Redemption'
        next:
          type: string
          nullable: true
          description: The next page's URL. Null on the last.
      required:
      - next
      - results
    Referral:
      type: object
      description: It never says who the other party is.
      properties:
        status:
          enum:
          - waiting
          - credited
          - withdrawn
          - oneself
          - not_new
          type: string
        status_label:
          type: string
        credit:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '72.40'
          nullable: true
          description: Null if none is coming to this user.
        signed_date:
          type: string
          format: date
        is_example:
          type: boolean
      required:
      - credit
      - is_example
      - signed_date
      - status
      - status_label
    Referrals:
      type: object
      properties:
        code:
          type: string
          nullable: true
          description: Null while no campaign is open to the user.
        link:
          type: string
          nullable: true
        campaigns:
          type: array
          items:
            $ref: '#/components/schemas/Campaign'
        sent:
          type: array
          items:
            $ref: '#/components/schemas/Referral'
        received:
          type: array
          items:
            $ref: '#/components/schemas/Referral'
      required:
      - campaigns
      - code
      - link
      - received
      - sent
    RegistrationRequest:
      type: object
      properties:
        email:
          type: string
          format: email
          minLength: 1
          maxLength: 254
        password:
          type: string
          minLength: 1
          maxLength: 1000
      required:
      - email
      - password
    Reward:
      type: object
      properties:
        id:
          type: string
          format: uuid
        kind:
          enum:
          - goods
          - experience
          - donation
          - bill_credit
          type: string
        title:
          type: string
        text:
          type: string
        coins:
          type: integer
        credit:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '72.40'
          description: For a bill credit.
        left:
          type: integer
          nullable: true
          description: Null if there is no limit.
        last_date:
          type: string
          format: date
          nullable: true
        is_example:
          type: boolean
      required:
      - coins
      - credit
      - id
      - is_example
      - kind
      - last_date
      - left
      - text
      - title
    RewardPage:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Reward'
        next:
          type: string
          nullable: true
          description: The next page's URL. Null on the last.
      required:
      - next
      - results
    SelfReadingRequest:
      type: object
      properties:
        values:
          type: array
          items:
            type: string
            format: decimal
            pattern: ^-?[0-9]+(\.[0-9]+)?$
          description: One for each of the meter's `registers`.
          maxItems: 3
          minItems: 1
        read_date:
          type: string
          format: date
          description: Today, if left out.
      required:
      - values
    SignUp:
      type: object
      properties:
        applications:
          type: array
          items:
            $ref: '#/components/schemas/Application'
      required:
      - applications
    SignUpOptions:
      type: object
      properties:
        offer:
          $ref: '#/components/schemas/OfferName'
        start_events:
          type: array
          items:
            $ref: '#/components/schemas/Option'
          description: Each with its fee.
        payment_methods:
          type: array
          items:
            enum:
            - sdd
            - card
            - transfer
            type: string
        mandate_text:
          type: string
          description: What `authorises_debit` agrees to.
        allows_paper_bill:
          type: boolean
        has_hourly_option:
          type: boolean
        declarations:
          type: array
          items:
            type: string
        consents:
          type: array
          items:
            $ref: '#/components/schemas/Option'
        questions:
          type: array
          items:
            $ref: '#/components/schemas/Question'
      required:
      - allows_paper_bill
      - consents
      - declarations
      - has_hourly_option
      - mandate_text
      - offer
      - payment_methods
      - questions
      - start_events
    SignUpPreview:
      type: object
      properties:
        preview_key:
          type: string
        points:
          type: array
          items:
            $ref: '#/components/schemas/PointPreview'
        last_date_to_withdraw:
          type: string
          format: date
          nullable: true
          description: Null for a business.
      required:
      - last_date_to_withdraw
      - points
      - preview_key
    SignedOrderRequest:
      type: object
      properties:
        holder:
          $ref: '#/components/schemas/HolderRequest'
        points:
          type: array
          items:
            $ref: '#/components/schemas/PointOrderRequest'
          description: Electricity, gas or both.
          maxItems: 2
          minItems: 1
        payment:
          $ref: '#/components/schemas/OrderPaymentRequest'
        early_start:
          type: boolean
          default: false
          description: Do not wait for the ripensamento to end.
        consents:
          type: array
          items:
            enum:
            - marketing
            - profiling
            - partners
            type: string
          maxItems: 3
        answers:
          type: object
          additionalProperties:
            type: string
            maxLength: 200
          description: To the offer's `questions`, by name.
        preview_key:
          type: string
          minLength: 1
          description: Of the preview that the customer saw.
          maxLength: 200
        accepts_terms:
          type: boolean
        accepts_declarations:
          type: boolean
          default: false
      required:
      - accepts_terms
      - holder
      - payment
      - points
      - preview_key
    Simulation:
      type: object
      properties:
        ranked:
          type: array
          items:
            $ref: '#/components/schemas/RankedOffer'
          description: Cheapest first year first.
        left_out:
          type: array
          items:
            $ref: '#/components/schemas/LeftOutOffer'
        present_years:
          type: array
          items:
            $ref: '#/components/schemas/YearCost'
          nullable: true
        assumptions:
          type: array
          items:
            type: string
      required:
      - assumptions
      - left_out
      - present_years
      - ranked
    StatementEntry:
      type: object
      properties:
        date:
          type: string
          format: date
        kind:
          enum:
          - bill
          - credit_note
          - offset
          - payment
          - return
          - refund
          - write_off
          type: string
        description:
          type: string
        bill_id:
          type: string
          format: uuid
          nullable: true
        bill_number:
          type: string
          nullable: true
        amount:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '72.40'
          description: Above zero, the customer owes more.
        balance:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '72.40'
          description: After this entry.
      required:
      - amount
      - balance
      - bill_id
      - bill_number
      - date
      - description
      - kind
    StatementEntryPage:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/StatementEntry'
        next:
          type: string
          nullable: true
          description: The next page's URL. Null on the last.
      required:
      - next
      - results
    SupplyAtAGlance:
      type: object
      properties:
        contract_id:
          type: string
          format: uuid
        status:
          enum:
          - pending
          - active
          - ended
          - cancelled
          type: string
        point:
          $ref: '#/components/schemas/Point'
        offer:
          $ref: '#/components/schemas/OfferName'
        unit:
          type: string
        months:
          type: array
          items:
            $ref: '#/components/schemas/MonthUse'
          description: Up to twelve, oldest first.
        price_change_date:
          type: string
          format: date
          nullable: true
      required:
      - contract_id
      - months
      - offer
      - point
      - price_change_date
      - status
      - unit
    Table:
      type: object
      properties:
        caption:
          type: string
        header:
          type: array
          items:
            type: string
        rows:
          type: array
          items:
            type: array
            items:
              type: string
        total:
          type: array
          items:
            type: string
          nullable: true
      required:
      - caption
      - header
      - rows
      - total
    Task:
      type: object
      properties:
        code:
          type: string
          description: '`pay`, `mandate`, `card`, `reading`, `price_change` or `answer`.'
        is_urgent:
          type: boolean
        title:
          type: string
        note:
          type: string
        subject_id:
          type: string
          format: uuid
          nullable: true
          readOnly: true
          description: The bill, contract or enquiry that it is about.
      required:
      - code
      - is_urgent
      - note
      - subject_id
      - title
    TechnicalRequest:
      type: object
      properties:
        kind:
          enum:
          - power
          - move_meter
          - check_meter
          - other
          type: string
        status:
          enum:
          - open
          - done
          - declined
          type: string
        power_kw:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          nullable: true
        details:
          type: string
        requested_at:
          type: string
          format: date-time
      required:
      - details
      - kind
      - power_kw
      - requested_at
      - status
    Term:
      type: object
      properties:
        name:
          type: string
        value:
          type: string
        scope:
          type: string
          description: When and for whom, if not always and for all.
        note:
          type: string
        is_example:
          type: boolean
      required:
      - is_example
      - name
      - note
      - scope
      - value
    TermsSection:
      type: object
      properties:
        key:
          type: string
        title:
          type: string
        terms:
          type: array
          items:
            $ref: '#/components/schemas/Term'
      required:
      - key
      - terms
      - title
    Token:
      type: object
      properties:
        token:
          type: string
        device_id:
          type: string
          format: uuid
      required:
      - device_id
      - token
    Transfer:
      type: object
      properties:
        beneficiary:
          type: string
        iban:
          type: string
        reference:
          type: string
        is_example:
          type: boolean
      required:
      - beneficiary
      - iban
      - is_example
      - reference
    TwoFactorCodeRequest:
      type: object
      properties:
        code:
          type: string
          minLength: 1
          maxLength: 20
      required:
      - code
    TwoFactorSetup:
      type: object
      properties:
        secret:
          type: string
        otpauth_url:
          type: string
          description: Opens an authenticator app, or makes the QR code for one.
      required:
      - otpauth_url
      - secret
    UnavailableOffer:
      type: object
      properties:
        offer:
          $ref: '#/components/schemas/OfferName'
        reason:
          type: string
      required:
      - offer
      - reason
    UpcomingTerms:
      type: object
      properties:
        offer:
          $ref: '#/components/schemas/OfferName'
        first_date:
          type: string
          format: date
      required:
      - first_date
      - offer
    Vat:
      type: object
      properties:
        rate:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
        base:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '72.40'
        amount:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '72.40'
      required:
      - amount
      - base
      - rate
    WithdrawalOption:
      type: object
      properties:
        offer_change:
          allOf:
          - $ref: '#/components/schemas/OfferChange'
          nullable: true
          description: Null if it is from the contract itself.
        last_date:
          type: string
          format: date
      required:
      - last_date
      - offer_change
    WithdrawalOptionPage:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/WithdrawalOption'
        next:
          type: string
          nullable: true
          description: The next page's URL. Null on the last.
      required:
      - next
      - results
    WithdrawalRequest:
      type: object
      properties:
        name:
          type: string
          minLength: 1
          maxLength: 140
        receipt_email:
          type: string
          format: email
          minLength: 1
          maxLength: 254
        offer_change_id:
          type: string
          format: uuid
          description: To withdraw from a change of offer and keep the contract.
      required:
      - name
      - receipt_email
    YearCost:
      type: object
      properties:
        number:
          type: integer
        before_taxes:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '72.40'
        with_taxes:
          type: string
          format: decimal
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '72.40'
        is_lower_bound:
          type: boolean
          description: An index with no value is left out.
        rests_on_example:
          type: boolean
      required:
      - before_taxes
      - is_lower_bound
      - number
      - rests_on_example
      - with_taxes
  securitySchemes:
    token:
      type: http
      scheme: bearer
