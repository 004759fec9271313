<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-dagmap">
    <comment>DAGmap View saved view</comment>
    <sub-class-of type="application/json"/>
    <icon name="dagmapview"/>
    <glob pattern="*.dagmap"/>
  </mime-type>
  <mime-type type="text/x-obo">
    <comment>OBO ontology</comment>
    <sub-class-of type="text/plain"/>
    <glob pattern="*.obo"/>
  </mime-type>
  <mime-type type="text/x-kegg-htext">
    <comment>KEGG BRITE hierarchy</comment>
    <sub-class-of type="text/plain"/>
    <glob pattern="*.keg"/>
  </mime-type>
  <mime-type type="text/x-simple-interaction">
    <comment>SIF network</comment>
    <sub-class-of type="text/plain"/>
    <glob pattern="*.sif"/>
  </mime-type>
</mime-info>
