"""What surrounds the map: commands, menus, the toolbar, the docks and the status bar."""
