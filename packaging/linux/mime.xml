<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="text/x-espalier-project">
    <comment>Espalier project</comment>
    <comment xml:lang="de">Espalier-Projekt</comment>
    <sub-class-of type="text/plain"/>
    <icon name="espalier"/>
    <glob pattern="*.esp"/>
    <magic>
      <match type="string" offset="0:3" value="espalier 1"/>
    </magic>
  </mime-type>
</mime-info>
