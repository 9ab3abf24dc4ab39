mpfoconv: 1
name: door_module
values:
  supply:
    value: 13.50 V ± 5%
    unit_id: volt
    symbol: U_B
    load: {description: Supply voltage}
  ripple:
    function: u
    unit: '@volt'
    arguments:
      t: {unit: {unit: ms, id: millisecond}}
    parameters:
      Upeak: {value: 0.75 @volt, tex: '\hat{U}'}
      T: 1.25 @millisecond
    body: Upeak * sin(2 * pi * t / T)
    symbol: u
    load: {description: Ripple on the supply}
frame: |-
  <MPFo xmlns="http://www.mpfo.org/mpfo-0.7" xmlns:mml="http://www.w3.org/1998/Math/MathML" MPFoVersion="0.7">
    <Description>Loads on the window motor driver of a door module</Description>
    <LoadDefinition>
      <Loads>
        <Load Id="supply">
          <LoadQuantity>
            <?mpfoconv supply?>
          </LoadQuantity>
        </Load>
        <!-- The ripple comes from the alternator. -->
        <Load Id="ripple">
          <LoadQuantity>
            <?mpfoconv ripple?>
          </LoadQuantity>
        </Load>
      </Loads>
    </LoadDefinition>
  </MPFo>
