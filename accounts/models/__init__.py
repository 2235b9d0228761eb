from accounts.models.customer import Customer
from accounts.models.mandate import Mandate
from accounts.models.message import Message
from accounts.models.user import User

__all__ = ["Customer", "Mandate", "Message", "User"]
