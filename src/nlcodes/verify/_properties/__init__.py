"""What can be claimed of a code, one file a property."""
