<?xml version="1.0" encoding="UTF-8"?>
<ExternalDefinition xmlns="http://www.mpfo.org/mpfo-0.7" xmlns:mml="http://www.w3.org/1998/Math/MathML" Id="body_controller" MPFoVersion="0.7" ShortDescription="Supply and climate loads of a 12 V body controller">
  <LoadDefinition>
    <Loads>
      <Load Id="U_B">
        <LoadQuantity Symbol="U_B">
          <TolerancedQuantity Description="Supply voltage with the engine running">
            <SNumber>13.5</SNumber>
            <Tolerance>
              <LowerBound BoundType="absolute">
                <SNumber>0.3</SNumber>
              </LowerBound>
              <UpperBound BoundType="absolute">
                <SNumber>0.5</SNumber>
              </UpperBound>
            </Tolerance>
            <Unit>
              <mml:math>
                <mml:csymbol cd="SI_NamedDerivedUnits1">volt</mml:csymbol>
              </mml:math>
            </Unit>
          </TolerancedQuantity>
        </LoadQuantity>
      </Load>
      <Load Id="R1">
        <LoadQuantity Symbol="R1">
          <TolerancedQuantity Description="Pull-up resistor of the wake-up input">
            <SNumber>4.7</SNumber>
            <Tolerance>
              <LowerBound BoundType="relative">
                <SNumber>0.05</SNumber>
              </LowerBound>
              <UpperBound BoundType="relative">
                <SNumber>0.05</SNumber>
              </UpperBound>
            </Tolerance>
            <Unit>
              <mml:math>
                <mml:apply>
                  <mml:csymbol cd="units_ops1">prefix</mml:csymbol>
                  <mml:csymbol cd="units_siprefix1">kilo</mml:csymbol>
                  <mml:csymbol cd="SI_NamedDerivedUnits1">ohm</mml:csymbol>
                </mml:apply>
              </mml:math>
            </Unit>
          </TolerancedQuantity>
        </LoadQuantity>
      </Load>
      <Load Id="T_amb">
        <LoadQuantity Symbol="T_amb">
          <QuantityInterval Description="Ambient temperature">
            <LowerBound BoundType="closed">
              <Quantity>
                <SNumber>-40</SNumber>
                <Unit>
                  <mml:math>
                    <mml:csymbol cd="SI_NamedDerivedUnits1">degree-Celsius</mml:csymbol>
                  </mml:math>
                </Unit>
              </Quantity>
            </LowerBound>
            <UpperBound BoundType="closed">
              <Quantity>
                <SNumber>125</SNumber>
                <Unit>
                  <mml:math>
                    <mml:csymbol cd="SI_NamedDerivedUnits1">degree-Celsius</mml:csymbol>
                  </mml:math>
                </Unit>
              </Quantity>
            </UpperBound>
          </QuantityInterval>
        </LoadQuantity>
      </Load>
      <Load Id="crank">
        <LoadQuantity Symbol="crank">
          <SymbolicFunction Description="Supply voltage during a cold start">
            <SymbolicFunctionTemplate Symbol="U">
              <Unit>
                <mml:math>
                  <mml:csymbol cd="SI_NamedDerivedUnits1">volt</mml:csymbol>
                </mml:math>
              </Unit>
              <Arguments>
                <ArgumentWithUnit Symbol="t">
                  <Unit>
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
                <ParameterWithUnit Symbol="U_B">
                  <Unit>
                    <mml:math>
                      <mml:csymbol cd="SI_NamedDerivedUnits1">volt</mml:csymbol>
                    </mml:math>
                  </Unit>
                </ParameterWithUnit>
                <ParameterWithUnit Symbol="U_dip">
                  <Unit>
                    <mml:math>
                      <mml:csymbol cd="SI_NamedDerivedUnits1">volt</mml:csymbol>
                    </mml:math>
                  </Unit>
                </ParameterWithUnit>
                <ParameterWithUnit Symbol="t_dip">
                  <Unit>
                    <mml:math>
                      <mml:apply>
                        <mml:csymbol cd="units_ops1">prefix</mml:csymbol>
                        <mml:csymbol cd="units_siprefix1">milli</mml:csymbol>
                        <mml:csymbol cd="SI_BaseUnits1">second</mml:csymbol>
                      </mml:apply>
                    </mml:math>
                  </Unit>
                </ParameterWithUnit>
                <ParameterWithUnit Symbol="t_rise">
                  <Unit>
                    <mml:math>
                      <mml:apply>
                        <mml:csymbol cd="units_ops1">prefix</mml:csymbol>
                        <mml:csymbol cd="units_siprefix1">milli</mml:csymbol>
                        <mml:csymbol cd="SI_BaseUnits1">second</mml:csymbol>
                      </mml:apply>
                    </mml:math>
                  </Unit>
                </ParameterWithUnit>
              </Parameters>
              <mml:math>
                <mml:apply>
                  <mml:csymbol cd="piece1">piecewise</mml:csymbol>
                  <mml:apply>
                    <mml:csymbol cd="piece1">piece</mml:csymbol>
                    <mml:ci>U_dip</mml:ci>
                    <mml:apply>
                      <mml:csymbol cd="logic1">and</mml:csymbol>
                      <mml:apply>
                        <mml:csymbol cd="relation1">leq</mml:csymbol>
                        <mml:cn type="integer">0</mml:cn>
                        <mml:ci>t</mml:ci>
                      </mml:apply>
                      <mml:apply>
                        <mml:csymbol cd="relation1">lt</mml:csymbol>
                        <mml:ci>t</mml:ci>
                        <mml:ci>t_dip</mml:ci>
                      </mml:apply>
                    </mml:apply>
                  </mml:apply>
                  <mml:apply>
                    <mml:csymbol cd="piece1">piece</mml:csymbol>
                    <mml:apply>
                      <mml:csymbol cd="arith1">plus</mml:csymbol>
                      <mml:ci>U_dip</mml:ci>
                      <mml:apply>
                        <mml:csymbol cd="arith1">divide</mml:csymbol>
                        <mml:apply>
                          <mml:csymbol cd="arith1">times</mml:csymbol>
                          <mml:apply>
                            <mml:csymbol cd="arith1">minus</mml:csymbol>
                            <mml:ci>U_B</mml:ci>
                            <mml:ci>U_dip</mml:ci>
                          </mml:apply>
                          <mml:apply>
                            <mml:csymbol cd="arith1">minus</mml:csymbol>
                            <mml:ci>t</mml:ci>
                            <mml:ci>t_dip</mml:ci>
                          </mml:apply>
                        </mml:apply>
                        <mml:ci>t_rise</mml:ci>
                      </mml:apply>
                    </mml:apply>
                    <mml:apply>
                      <mml:csymbol cd="logic1">and</mml:csymbol>
                      <mml:apply>
                        <mml:csymbol cd="relation1">leq</mml:csymbol>
                        <mml:ci>t_dip</mml:ci>
                        <mml:ci>t</mml:ci>
                      </mml:apply>
                      <mml:apply>
                        <mml:csymbol cd="relation1">lt</mml:csymbol>
                        <mml:ci>t</mml:ci>
                        <mml:apply>
                          <mml:csymbol cd="arith1">plus</mml:csymbol>
                          <mml:ci>t_dip</mml:ci>
                          <mml:ci>t_rise</mml:ci>
                        </mml:apply>
                      </mml:apply>
                    </mml:apply>
                  </mml:apply>
                  <mml:apply>
                    <mml:csymbol cd="piece1">otherwise</mml:csymbol>
                    <mml:ci>U_B</mml:ci>
                  </mml:apply>
                </mml:apply>
              </mml:math>
            </SymbolicFunctionTemplate>
            <ParameterValues>
              <ParameterValueMagnitude Symbol="U_B">
                <SNumber>12</SNumber>
              </ParameterValueMagnitude>
              <ParameterValueMagnitude Symbol="U_dip">
                <SNumber>4.5</SNumber>
              </ParameterValueMagnitude>
              <ParameterValueMagnitude Symbol="t_dip">
                <SNumber>20</SNumber>
              </ParameterValueMagnitude>
              <ParameterValueMagnitude Symbol="t_rise">
                <SNumber>80</SNumber>
              </ParameterValueMagnitude>
            </ParameterValues>
          </SymbolicFunction>
        </LoadQuantity>
      </Load>
      <Load Id="climate">
        <LoadQuantity Symbol="climate">
          <TableFunction Symbol="t_op" Description="Operating hours at each ambient temperature">
            <Value>
              <Unit>
                <mml:math>
                  <mml:csymbol cd="SIUsed_OffSystemUnits1">hour</mml:csymbol>
                </mml:math>
              </Unit>
              <NumberVector>
                <SNumber>480</SNumber>
                <SNumber>1600</SNumber>
                <SNumber>5200</SNumber>
                <SNumber>640</SNumber>
                <SNumber>80</SNumber>
              </NumberVector>
            </Value>
            <Arguments>
              <Argument Symbol="T">
                <Unit>
                  <mml:math>
                    <mml:csymbol cd="SI_NamedDerivedUnits1">degree-Celsius</mml:csymbol>
                  </mml:math>
                </Unit>
                <NumberIntervalVector>
                  <NumberInterval>
                    <LowerBound BoundType="closed">
                      <SNumber>-40</SNumber>
                    </LowerBound>
                    <UpperBound BoundType="open">
                      <SNumber>0</SNumber>
                    </UpperBound>
                  </NumberInterval>
                  <NumberInterval>
                    <LowerBound BoundType="closed">
                      <SNumber>0</SNumber>
                    </LowerBound>
                    <UpperBound BoundType="open">
                      <SNumber>40</SNumber>
                    </UpperBound>
                  </NumberInterval>
                  <NumberInterval>
                    <LowerBound BoundType="closed">
                      <SNumber>40</SNumber>
                    </LowerBound>
                    <UpperBound BoundType="open">
                      <SNumber>85</SNumber>
                    </UpperBound>
                  </NumberInterval>
                  <NumberInterval>
                    <LowerBound BoundType="closed">
                      <SNumber>85</SNumber>
                    </LowerBound>
                    <UpperBound BoundType="open">
                      <SNumber>105</SNumber>
                    </UpperBound>
                  </NumberInterval>
                  <NumberInterval>
                    <LowerBound BoundType="closed">
                      <SNumber>105</SNumber>
                    </LowerBound>
                    <UpperBound BoundType="closed">
                      <SNumber>125</SNumber>
                    </UpperBound>
                  </NumberInterval>
                </NumberIntervalVector>
              </Argument>
            </Arguments>
          </TableFunction>
        </LoadQuantity>
      </Load>
    </Loads>
  </LoadDefinition>
</ExternalDefinition>
