"""The life-course microsimulation, after IMPACTncd."""
