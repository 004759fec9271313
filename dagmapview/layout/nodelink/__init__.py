"""Node-link layouts for the side panels."""
