"""The local searches of Wenk (2017), section 4.1."""
