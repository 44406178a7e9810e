"""Measures the physics through the driver and writes docs/validation.md."""
