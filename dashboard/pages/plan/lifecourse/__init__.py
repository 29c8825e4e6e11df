"""Changes to risk factors, in the life-course model."""
