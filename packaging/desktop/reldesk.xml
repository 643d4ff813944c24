<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-reldesk">
    <comment>RelDesk project</comment>
    <sub-class-of type="application/json"/>
    <icon name="reldesk"/>
    <glob pattern="*.reldesk"/>
  </mime-type>
</mime-info>
