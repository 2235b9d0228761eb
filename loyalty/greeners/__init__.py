"""Missions, Green Coins and rewards. A member's row is the lock for whatever moves their coins."""
