{% macro options(values) %}
<Option type="Map">
{% for name, value in values.items() %}
  <Option type="QString" name="{{ name }}" value="{{ value }}"/>
{% endfor %}
</Option>
{% endmacro %}
{% macro symbol(layers, name) %}
<symbol name="{{ name }}" type="{{ {'SimpleMarker': 'marker', 'SimpleFill': 'fill'}.get(layers[0].kind, 'line') }}" alpha="1" clip_to_extent="0">
{% for layer in layers %}
<layer class="{{ layer.kind }}" enabled="1" pass="{{ layer.level }}">
{{ options(layer.look) }}
<data_defined_properties><Option type="Map"><Option type="Map" name="properties">
{% for key, expression in layer.expressions.items() %}
  <Option type="Map" name="{{ key }}">
    <Option type="bool" name="active" value="true"/>
    <Option type="int" name="type" value="3"/>
    <Option type="QString" name="expression" value="{{ expression }}"/>
  </Option>
{% endfor %}
</Option></Option></data_defined_properties>
{% if layer.marker %}
{{ symbol([layer.marker], "@%s@%d" % (name, loop.index0)) }}
{% endif %}
</layer>
{% endfor %}
</symbol>
{% endmacro %}
<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<qgis version="3.22.0" styleCategories="Symbology|Labeling|Fields|Forms" labelsEnabled="{{ 1 if labels else 0 }}">
{% if drawing.field %}
<renderer-v2 type="categorizedSymbol" attr="{{ drawing.field }}" symbollevels="1">
<categories>
{% for category in drawing.categories %}
  <category value="{{ category.value }}" label="{{ category.label }}" symbol="{{ loop.index0 }}" render="true"/>
{% endfor %}
</categories>
{% else %}
<renderer-v2 type="singleSymbol" symbollevels="1">
{% endif %}
<symbols>
{% for category in drawing.categories %}
{{ symbol(category.symbol, loop.index0) }}
{% endfor %}
</symbols>
</renderer-v2>
{% if labels %}
<labeling type="rule-based"><rules key="labels">
{% for label in labels %}
<rule key="label{{ loop.index }}" description="{{ label.title }}" filter="{{ label.filter }}">
<settings>
  <text-style fieldName="{{ label.text }}" isExpression="1" fontFamily="Arial" fontSize="{{ label.size }}" fontSizeUnit="Point" fontWeight="50" textColor="{{ label.colour }}" textOpacity="1">
    <families><family name="Liberation Sans"/><family name="DejaVu Sans"/></families>
    <text-buffer bufferDraw="1" bufferSize="0.6" bufferSizeUnits="MM" bufferColor="#ffffff" bufferOpacity="0.85"/>
  </text-style>
  <text-format/>
{% if label.point %}
  <placement placement="1" quadOffset="2" xOffset="{{ label.offset }}" yOffset="-{{ label.offset }}" offsetUnits="MM" priority="{{ label.priority }}" layerType="LineGeometry" geometryGeneratorEnabled="1" geometryGeneratorType="PointGeometry" geometryGenerator="{{ label.point }}"/>
{% else %}
  <placement placement="2" placementFlags="9" priority="{{ label.priority }}" layerType="LineGeometry"/>
{% endif %}
  <rendering drawLabels="1" obstacle="0" minFeatureSize="{{ 0 if label.point else 12 }}"/>
</settings>
</rule>
{% endfor %}
</rules></labeling>
{% endif %}
<layerOpacity>{{ drawing.opacity }}</layerOpacity>
<fieldConfiguration>
{% for field in fields if field.decimals is not none %}
<field name="{{ field.name }}"><editWidget type="Range"><config><Option type="Map">
  <Option type="int" name="Precision" value="{{ field.decimals }}"/>
  <Option type="bool" name="AllowNull" value="true"/>
  <Option type="double" name="Min" value="-1e18"/>
  <Option type="double" name="Max" value="1e18"/>
</Option></config></editWidget></field>
{% endfor %}
</fieldConfiguration>
<aliases>
{% for field in fields %}
  <alias field="{{ field.name }}" name="{{ field.alias }}"/>
{% endfor %}
</aliases>
{# A form would write back what it shows, which is the rounded number. #}
<editable>
{% for field in fields if field.decimals is not none %}
  <field name="{{ field.name }}" editable="0"/>
{% endfor %}
</editable>
<featformsuppress>1</featformsuppress>
</qgis>
