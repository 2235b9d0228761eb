from subscriptions.admin import application, contract, point, queues

__all__ = ["application", "contract", "point", "queues"]
