"""A salt policy, in the life-course model."""
