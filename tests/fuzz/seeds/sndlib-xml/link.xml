<?xml version="1.0" encoding="ISO-8859-1"?>
<network xmlns="http://sndlib.zib.de/network" version="1.0">
<networkStructure>
<nodes><node id="A"/><node id="B"/></nodes>
<links><link id="L"><source>A</source><target>B</target>
<preInstalledModule><capacity>4</capacity><cost>0</cost></preInstalledModule>
<routingCost>2</routingCost>
<additionalModules><addModule><capacity>10</capacity><cost>1</cost></addModule></additionalModules>
</link></links>
</networkStructure>
<demands><demand id="D"><source>B</source><target>A</target><demandValue>5</demandValue></demand></demands>
</network>
