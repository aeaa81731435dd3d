<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-optidim-study">
    <comment>Optidim study</comment>
    <sub-class-of type="application/toml"/>
    <sub-class-of type="text/plain"/>
    <icon name="org.optidim.Optidim"/>
    <glob pattern="*.optidim.toml"/>
    <magic priority="60">
      <match type="string" offset="0" value="# An Optidim study"/>
    </magic>
  </mime-type>
</mime-info>
