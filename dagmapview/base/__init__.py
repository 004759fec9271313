"""What every package may use: errors, progress, kernels, files and folders, and phrases."""

VERSION = "0.1.0"
