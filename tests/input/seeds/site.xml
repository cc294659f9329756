<Diggs>
<samplingFeature><Borehole id="h"><name>B&amp;1</name><LinearSpatialReferenceSystem id="r"><lrm href="l#md_ft"/></LinearSpatialReferenceSystem></Borehole></samplingFeature>
<a><SamplingActivity id="a"><samplingFeatureRef href="#h"/><samplingLocation><LinearExtent id="e" srsName="#r"><posList>1 2</posList></LinearExtent></samplingLocation></SamplingActivity></a>
<s><Sample id="s"><name>S</name><samplingActivityRef href="#a"/></Sample></s>
<m><Test><sampleRef href="#s"/><ResultSet><parameters><PropertyParameters id="p">
<Property index="1"><propertyClass>liquid_limit</propertyClass><nullValue>-9</nullValue></Property>
<Property index="2"><propertyClass codeSpace="p#non_plastic">NP</propertyClass></Property>
<Property index="3"><propertyClass>d60</propertyClass><uom>um</uom></Property>
</PropertyParameters></parameters><dataValues cs="," decimal=".">60,true,</dataValues></ResultSet></Test></m>
<m><Test><samplingFeatureRef href="#h"/><TestResult><location href="#e"/><ResultSet><parameters href="#p"/><dataValues>40 false 75</dataValues></ResultSet></TestResult>
<procedure><ParticleSizeTest><ovenDriedBeforeTest>1</ovenDriedBeforeTest>
<Grading><particleSize uom="mm">4.75</particleSize><percentPassing uom="g/g">1</percentPassing></Grading>
<Grading><particleSize uom="um">75</particleSize><percentPassing>60</percentPassing></Grading>
<Sedimentation><particleDiameter uom="mm">0.002</particleDiameter><percentPassing>9</percentPassing></Sedimentation>
</ParticleSizeTest></procedure></Test></m>
</Diggs>
