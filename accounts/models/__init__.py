from accounts.models.customer import Customer
from accounts.models.device import Device
from accounts.models.idempotent_request import IdempotentRequest
from accounts.models.mandate import Mandate
from accounts.models.message import Message
from accounts.models.saved_card import SavedCard
from accounts.models.user import User

__all__ = ["Customer", "Device", "IdempotentRequest", "Mandate", "Message", "SavedCard", "User"]
