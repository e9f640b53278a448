<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-pals+json">
    <comment>PALS project</comment>
    <sub-class-of type="application/json"/>
    <icon name="pals"/>
    <glob pattern="*.pals"/>
  </mime-type>
</mime-info>
