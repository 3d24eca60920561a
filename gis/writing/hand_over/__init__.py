"""What the electrical engineer and the installer work from."""
