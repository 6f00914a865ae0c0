"""The Gimbal workspace's controls."""
