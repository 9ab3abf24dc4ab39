<?xml version="1.0" encoding="UTF-8"?>
<MPFo xmlns="http://www.mpfo.org/mpfo-0.7" xmlns:mml="http://www.w3.org/1998/Math/MathML" Id="door_module" MPFoVersion="0.7">
  <Description>Loads on the window motor driver of a door module</Description>
  <LoadDefinition>
    <Loads>
      <Load Id="supply" ShortDescription="Supply voltage">
        <LoadQuantity Symbol="U_B">
          <TolerancedQuantity>
            <SNumber>13.50</SNumber>
            <Tolerance>
              <LowerBound BoundType="relative">
                <SNumber>0.05</SNumber>
              </LowerBound>
              <UpperBound BoundType="relative">
                <SNumber>0.05</SNumber>
              </UpperBound>
            </Tolerance>
            <Unit Id="volt">
              <mml:math>
                <mml:csymbol cd="SI_NamedDerivedUnits1">volt</mml:csymbol>
              </mml:math>
            </Unit>
          </TolerancedQuantity>
        </LoadQuantity>
      </Load>
      <!-- The ripple comes from the alternator. -->
      <Load Id="ripple" ShortDescription="Ripple on the supply">
        <LoadQuantity Symbol="u">
          <SymbolicFunction>
            <SymbolicFunctionTemplate Symbol="u">
              <UnitRef Ref="volt"/>
              <Arguments>
                <ArgumentWithUnit Symbol="t">
                  <Unit Id="millisecond">
                    <mml:math>
                      <mml:apply>
                        <mml:csymbol cd="units_ops1">prefix</mml:csymbol>
                        <mml:csymbol cd="units_siprefix1">milli</mml:csymbol>
                        <mml:csymbol cd="SI_BaseUnits1">second</mml:csymbol>
                      </mml:apply>
                    </mml:math>
                  </Unit>
                </ArgumentWithUnit>
              </Arguments>
              <Parameters>
                <ParameterWithUnit Symbol="Upeak" TeX="\hat{U}">
                  <UnitRef Ref="volt"/>
                </ParameterWithUnit>
                <ParameterWithUnit Symbol="T">
                  <UnitRef Ref="millisecond"/>
                </ParameterWithUnit>
              </Parameters>
              <mml:math>
                <mml:apply>
                  <mml:csymbol cd="arith1">times</mml:csymbol>
                  <mml:ci>Upeak</mml:ci>
                  <mml:apply>
                    <mml:csymbol cd="transc1">sin</mml:csymbol>
                    <mml:apply>
                      <mml:csymbol cd="arith1">divide</mml:csymbol>
                      <mml:apply>
                        <mml:csymbol cd="arith1">times</mml:csymbol>
                        <mml:cn type="integer">2</mml:cn>
                        <mml:csymbol cd="nums1">pi</mml:csymbol>
                        <mml:ci>t</mml:ci>
                      </mml:apply>
                      <mml:ci>T</mml:ci>
                    </mml:apply>
                  </mml:apply>
                </mml:apply>
              </mml:math>
            </SymbolicFunctionTemplate>
            <ParameterValues>
              <ParameterValueMagnitude Symbol="Upeak">
                <SNumber>0.75</SNumber>
              </ParameterValueMagnitude>
              <ParameterValueMagnitude Symbol="T">
                <SNumber>1.25</SNumber>
              </ParameterValueMagnitude>
            </ParameterValues>
          </SymbolicFunction>
        </LoadQuantity>
      </Load>
    </Loads>
  </LoadDefinition>
</MPFo>
