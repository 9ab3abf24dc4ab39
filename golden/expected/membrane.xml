<?xml version="1.0" encoding="UTF-8"?>
<ExternalDefinition xmlns="http://www.mpfo.org/mpfo-0.7" xmlns:mml="http://www.w3.org/1998/Math/MathML" Id="membrane" MPFoVersion="0.7">
  <LoadDefinition>
    <Loads>
      <!--mpfoconv:1 {"set":{"component:cell/time":{"public":"","private":"out"},"component:cell/V":{"public":"","private":"out"},"component:cell/i_Na":{"public":"","private":"in"},"component:cell/i_K":{"public":"","private":"in"}},"add":{"connection:cell:sodium":{"Connection":[{"Pair":["cell","sodium"]},[{"Pair":["time","time"]},{"Pair":["V","V"]},{"Pair":["i_Na","i_Na"]}]]},"connection:cell:potassium":{"Connection":[{"Pair":["cell","potassium"]},[{"Pair":["time","time"]},{"Pair":["V","V"]},{"Pair":["i_K","i_K"]}]]}},"order":{"component:cell":["time","V","C_m","i_stim","i_Na","i_K","g_L","E_L","i_stim=","V'"]}}-->
      <Load Id="input.cell.time">
        <LoadQuantity Symbol="time">
          <SymbolicFunction>
            <SymbolicFunctionTemplate Symbol="time">
              <Unit Id="units.ms">
                <mml:math>
                  <mml:apply>
                    <mml:csymbol cd="units_ops1">prefix</mml:csymbol>
                    <mml:csymbol cd="units_siprefix1">milli</mml:csymbol>
                    <mml:csymbol cd="SI_BaseUnits1">second</mml:csymbol>
                  </mml:apply>
                </mml:math>
              </Unit>
              <Arguments>
                <ArgumentWithUnit Symbol="time">
                  <UnitRef Ref="units.ms"/>
                </ArgumentWithUnit>
              </Arguments>
              <mml:math>
                <mml:ci>time</mml:ci>
              </mml:math>
            </SymbolicFunctionTemplate>
          </SymbolicFunction>
        </LoadQuantity>
      </Load>
      <Load Id="value.cell.V">
        <LoadQuantity Symbol="V">
          <Quantity>
            <SNumber>-65</SNumber>
            <Unit Id="units.mV">
              <mml:math>
                <mml:apply>
                  <mml:csymbol cd="units_ops1">prefix</mml:csymbol>
                  <mml:csymbol cd="units_siprefix1">milli</mml:csymbol>
                  <mml:csymbol cd="SI_NamedDerivedUnits1">volt</mml:csymbol>
                </mml:apply>
              </mml:math>
            </Unit>
          </Quantity>
        </LoadQuantity>
      </Load>
      <Load Id="rate.cell.V">
        <LoadQuantity Symbol="dV/dtime">
          <SymbolicFunction>
            <SymbolicFunctionTemplate Symbol="dV/dtime">
              <Unit Id="unnamed.mV_per_ms">
                <mml:math>
                  <mml:apply>
                    <mml:csymbol cd="arith1">divide</mml:csymbol>
                    <mml:apply>
                      <mml:csymbol cd="units_ops1">prefix</mml:csymbol>
                      <mml:csymbol cd="units_siprefix1">milli</mml:csymbol>
                      <mml:csymbol cd="SI_NamedDerivedUnits1">volt</mml:csymbol>
                    </mml:apply>
                    <mml:apply>
                      <mml:csymbol cd="units_ops1">prefix</mml:csymbol>
                      <mml:csymbol cd="units_siprefix1">milli</mml:csymbol>
                      <mml:csymbol cd="SI_BaseUnits1">second</mml:csymbol>
                    </mml:apply>
                  </mml:apply>
                </mml:math>
              </Unit>
              <Arguments>
                <ArgumentWithUnit Symbol="time">
                  <UnitRef Ref="units.ms"/>
                </ArgumentWithUnit>
                <ArgumentWithUnit Symbol="i_stim">
                  <Unit Id="units.uA_per_cm2">
                    <mml:math>
                      <mml:apply>
                        <mml:csymbol cd="arith1">divide</mml:csymbol>
                        <mml:apply>
                          <mml:csymbol cd="units_ops1">prefix</mml:csymbol>
                          <mml:csymbol cd="units_siprefix1">micro</mml:csymbol>
                          <mml:csymbol cd="SI_BaseUnits1">ampere</mml:csymbol>
                        </mml:apply>
                        <mml:apply>
                          <mml:csymbol cd="arith1">power</mml:csymbol>
                          <mml:apply>
                            <mml:csymbol cd="units_ops1">prefix</mml:csymbol>
                            <mml:csymbol cd="units_siprefix1">centi</mml:csymbol>
                            <mml:csymbol cd="SI_BaseUnits1">metre</mml:csymbol>
                          </mml:apply>
                          <mml:cn type="integer">2</mml:cn>
                        </mml:apply>
                      </mml:apply>
                    </mml:math>
                  </Unit>
                </ArgumentWithUnit>
                <ArgumentWithUnit Symbol="i_Na" Id="rate.cell.V.i_Na.from.sodium.i_Na">
                  <UnitRef Ref="units.uA_per_cm2"/>
                </ArgumentWithUnit>
                <ArgumentWithUnit Symbol="i_K" Id="rate.cell.V.i_K.from.potassium.i_K">
                  <UnitRef Ref="units.uA_per_cm2"/>
                </ArgumentWithUnit>
                <ArgumentWithUnit Symbol="V">
                  <UnitRef Ref="units.mV"/>
                </ArgumentWithUnit>
              </Arguments>
              <Parameters>
                <ParameterWithUnit Symbol="g_L">
                  <Unit Id="units.mS_per_cm2">
                    <mml:math>
                      <mml:apply>
                        <mml:csymbol cd="arith1">divide</mml:csymbol>
                        <mml:apply>
                          <mml:csymbol cd="units_ops1">prefix</mml:csymbol>
                          <mml:csymbol cd="units_siprefix1">milli</mml:csymbol>
                          <mml:csymbol cd="SI_NamedDerivedUnits1">siemens</mml:csymbol>
                        </mml:apply>
                        <mml:apply>
                          <mml:csymbol cd="arith1">power</mml:csymbol>
                          <mml:apply>
                            <mml:csymbol cd="units_ops1">prefix</mml:csymbol>
                            <mml:csymbol cd="units_siprefix1">centi</mml:csymbol>
                            <mml:csymbol cd="SI_BaseUnits1">metre</mml:csymbol>
                          </mml:apply>
                          <mml:cn type="integer">2</mml:cn>
                        </mml:apply>
                      </mml:apply>
                    </mml:math>
                  </Unit>
                </ParameterWithUnit>
                <ParameterWithUnit Symbol="E_L">
                  <UnitRef Ref="units.mV"/>
                </ParameterWithUnit>
                <ParameterWithUnit Symbol="C_m">
                  <Unit Id="units.uF_per_cm2">
                    <mml:math>
                      <mml:apply>
                        <mml:csymbol cd="arith1">divide</mml:csymbol>
                        <mml:apply>
                          <mml:csymbol cd="units_ops1">prefix</mml:csymbol>
                          <mml:csymbol cd="units_siprefix1">micro</mml:csymbol>
                          <mml:csymbol cd="SI_NamedDerivedUnits1">farad</mml:csymbol>
                        </mml:apply>
                        <mml:apply>
                          <mml:csymbol cd="arith1">power</mml:csymbol>
                          <mml:apply>
                            <mml:csymbol cd="units_ops1">prefix</mml:csymbol>
                            <mml:csymbol cd="units_siprefix1">centi</mml:csymbol>
                            <mml:csymbol cd="SI_BaseUnits1">metre</mml:csymbol>
                          </mml:apply>
                          <mml:cn type="integer">2</mml:cn>
                        </mml:apply>
                      </mml:apply>
                    </mml:math>
                  </Unit>
                </ParameterWithUnit>
              </Parameters>
              <mml:math>
                <mml:apply>
                  <mml:csymbol cd="arith1">divide</mml:csymbol>
                  <mml:apply>
                    <mml:csymbol cd="arith1">minus</mml:csymbol>
                    <mml:apply>
                      <mml:csymbol cd="arith1">minus</mml:csymbol>
                      <mml:apply>
                        <mml:csymbol cd="arith1">minus</mml:csymbol>
                        <mml:ci>i_stim</mml:ci>
                        <mml:ci>i_Na</mml:ci>
                      </mml:apply>
                      <mml:ci>i_K</mml:ci>
                    </mml:apply>
                    <mml:apply>
                      <mml:csymbol cd="arith1">times</mml:csymbol>
                      <mml:ci>g_L</mml:ci>
                      <mml:apply>
                        <mml:csymbol cd="arith1">minus</mml:csymbol>
                        <mml:ci>V</mml:ci>
                        <mml:ci>E_L</mml:ci>
                      </mml:apply>
                    </mml:apply>
                  </mml:apply>
                  <mml:ci>C_m</mml:ci>
                </mml:apply>
              </mml:math>
            </SymbolicFunctionTemplate>
            <ParameterValues>
              <ParameterValueMagnitude Symbol="g_L">
                <SNumberRef Ref="number.cell.g_L"/>
              </ParameterValueMagnitude>
              <ParameterValueMagnitude Symbol="E_L">
                <SNumberRef Ref="number.cell.E_L"/>
              </ParameterValueMagnitude>
              <ParameterValueMagnitude Symbol="C_m">
                <SNumberRef Ref="number.cell.C_m"/>
              </ParameterValueMagnitude>
            </ParameterValues>
          </SymbolicFunction>
        </LoadQuantity>
      </Load>
      <Load Id="value.cell.C_m">
        <LoadQuantity Symbol="C_m">
          <Quantity>
            <SNumber Id="number.cell.C_m">1.0</SNumber>
            <UnitRef Ref="units.uF_per_cm2"/>
          </Quantity>
        </LoadQuantity>
      </Load>
      <Load Id="formula.cell.i_stim">
        <LoadQuantity Symbol="i_stim">
          <SymbolicFunction>
            <SymbolicFunctionTemplate Symbol="i_stim">
              <UnitRef Ref="units.uA_per_cm2"/>
              <Arguments>
                <ArgumentWithUnit Symbol="time">
                  <UnitRef Ref="units.ms"/>
                </ArgumentWithUnit>
              </Arguments>
              <mml:math>
                <mml:apply>
                  <mml:csymbol cd="piece1">piecewise</mml:csymbol>
                  <mml:apply>
                    <mml:csymbol cd="piece1">piece</mml:csymbol>
                    <mml:apply>
                      <mml:csymbol cd="arith1">times</mml:csymbol>
                      <mml:cn type="integer">20</mml:cn>
                      <mml:apply xref="units.uA_per_cm2">
                        <mml:csymbol cd="arith1">divide</mml:csymbol>
                        <mml:apply>
                          <mml:csymbol cd="units_ops1">prefix</mml:csymbol>
                          <mml:csymbol cd="units_siprefix1">micro</mml:csymbol>
                          <mml:csymbol cd="SI_BaseUnits1">ampere</mml:csymbol>
                        </mml:apply>
                        <mml:apply>
                          <mml:csymbol cd="arith1">power</mml:csymbol>
                          <mml:apply>
                            <mml:csymbol cd="units_ops1">prefix</mml:csymbol>
                            <mml:csymbol cd="units_siprefix1">centi</mml:csymbol>
                            <mml:csymbol cd="SI_BaseUnits1">metre</mml:csymbol>
                          </mml:apply>
                          <mml:cn type="integer">2</mml:cn>
                        </mml:apply>
                      </mml:apply>
                    </mml:apply>
                    <mml:apply>
                      <mml:csymbol cd="logic1">and</mml:csymbol>
                      <mml:apply>
                        <mml:csymbol cd="relation1">geq</mml:csymbol>
                        <mml:ci>time</mml:ci>
                        <mml:apply>
                          <mml:csymbol cd="arith1">times</mml:csymbol>
                          <mml:cn type="integer">5</mml:cn>
                          <mml:apply xref="units.ms">
                            <mml:csymbol cd="units_ops1">prefix</mml:csymbol>
                            <mml:csymbol cd="units_siprefix1">milli</mml:csymbol>
                            <mml:csymbol cd="SI_BaseUnits1">second</mml:csymbol>
                          </mml:apply>
                        </mml:apply>
                      </mml:apply>
                      <mml:apply>
                        <mml:csymbol cd="relation1">lt</mml:csymbol>
                        <mml:ci>time</mml:ci>
                        <mml:apply>
                          <mml:csymbol cd="arith1">times</mml:csymbol>
                          <mml:cn type="real">5.5</mml:cn>
                          <mml:apply xref="units.ms">
                            <mml:csymbol cd="units_ops1">prefix</mml:csymbol>
                            <mml:csymbol cd="units_siprefix1">milli</mml:csymbol>
                            <mml:csymbol cd="SI_BaseUnits1">second</mml:csymbol>
                          </mml:apply>
                        </mml:apply>
                      </mml:apply>
                    </mml:apply>
                  </mml:apply>
                  <mml:apply>
                    <mml:csymbol cd="piece1">otherwise</mml:csymbol>
                    <mml:apply>
                      <mml:csymbol cd="arith1">times</mml:csymbol>
                      <mml:cn type="integer">0</mml:cn>
                      <mml:apply xref="units.uA_per_cm2">
                        <mml:csymbol cd="arith1">divide</mml:csymbol>
                        <mml:apply>
                          <mml:csymbol cd="units_ops1">prefix</mml:csymbol>
                          <mml:csymbol cd="units_siprefix1">micro</mml:csymbol>
                          <mml:csymbol cd="SI_BaseUnits1">ampere</mml:csymbol>
                        </mml:apply>
                        <mml:apply>
                          <mml:csymbol cd="arith1">power</mml:csymbol>
                          <mml:apply>
                            <mml:csymbol cd="units_ops1">prefix</mml:csymbol>
                            <mml:csymbol cd="units_siprefix1">centi</mml:csymbol>
                            <mml:csymbol cd="SI_BaseUnits1">metre</mml:csymbol>
                          </mml:apply>
                          <mml:cn type="integer">2</mml:cn>
                        </mml:apply>
                      </mml:apply>
                    </mml:apply>
                  </mml:apply>
                </mml:apply>
              </mml:math>
            </SymbolicFunctionTemplate>
          </SymbolicFunction>
        </LoadQuantity>
      </Load>
      <Load Id="value.cell.g_L">
        <LoadQuantity Symbol="g_L">
          <Quantity>
            <SNumber Id="number.cell.g_L">0.3</SNumber>
            <UnitRef Ref="units.mS_per_cm2"/>
          </Quantity>
        </LoadQuantity>
      </Load>
      <Load Id="value.cell.E_L">
        <LoadQuantity Symbol="E_L">
          <Quantity>
            <SNumber Id="number.cell.E_L">-54.4</SNumber>
            <UnitRef Ref="units.mV"/>
          </Quantity>
        </LoadQuantity>
      </Load>
      <!--mpfoconv:1 {"order":{"component:sodium":["time","V","i_Na","g_Na","E_Na","m","h","alpha_m","beta_m","alpha_h","beta_h","i_Na=","alpha_m=","beta_m=","alpha_h=","beta_h=","m'","h'"]}}-->
      <Load Id="formula.sodium.i_Na">
        <LoadQuantity Symbol="i_Na">
          <SymbolicFunction>
            <SymbolicFunctionTemplate Symbol="i_Na">
              <UnitRef Ref="units.uA_per_cm2"/>
              <Arguments>
                <ArgumentWithUnit Symbol="m">
                  <Unit Id="unnamed.dimensionless">
                    <mml:math>
                      <mml:csymbol cd="SI_BaseUnits1">one</mml:csymbol>
                    </mml:math>
                  </Unit>
                </ArgumentWithUnit>
                <ArgumentWithUnit Symbol="h">
                  <UnitRef Ref="unnamed.dimensionless"/>
                </ArgumentWithUnit>
                <ArgumentWithUnit Symbol="V" Id="formula.sodium.i_Na.V.from.cell.V">
                  <UnitRef Ref="units.mV"/>
                </ArgumentWithUnit>
              </Arguments>
              <Parameters>
                <ParameterWithUnit Symbol="g_Na">
                  <UnitRef Ref="units.mS_per_cm2"/>
                </ParameterWithUnit>
                <ParameterWithUnit Symbol="E_Na">
                  <UnitRef Ref="units.mV"/>
                </ParameterWithUnit>
              </Parameters>
              <mml:math>
                <mml:apply>
                  <mml:csymbol cd="arith1">times</mml:csymbol>
                  <mml:ci>g_Na</mml:ci>
                  <mml:apply>
                    <mml:csymbol cd="arith1">power</mml:csymbol>
                    <mml:ci>m</mml:ci>
                    <mml:cn type="integer">3</mml:cn>
                  </mml:apply>
                  <mml:ci>h</mml:ci>
                  <mml:apply>
                    <mml:csymbol cd="arith1">minus</mml:csymbol>
                    <mml:ci>V</mml:ci>
                    <mml:ci>E_Na</mml:ci>
                  </mml:apply>
                </mml:apply>
              </mml:math>
            </SymbolicFunctionTemplate>
            <ParameterValues>
              <ParameterValueMagnitude Symbol="g_Na">
                <SNumberRef Ref="number.sodium.g_Na"/>
              </ParameterValueMagnitude>
              <ParameterValueMagnitude Symbol="E_Na">
                <SNumberRef Ref="number.sodium.E_Na"/>
              </ParameterValueMagnitude>
            </ParameterValues>
          </SymbolicFunction>
        </LoadQuantity>
      </Load>
      <Load Id="value.sodium.g_Na">
        <LoadQuantity Symbol="g_Na">
          <Quantity>
            <SNumber Id="number.sodium.g_Na">120</SNumber>
            <UnitRef Ref="units.mS_per_cm2"/>
          </Quantity>
        </LoadQuantity>
      </Load>
      <Load Id="value.sodium.E_Na">
        <LoadQuantity Symbol="E_Na">
          <Quantity>
            <SNumber Id="number.sodium.E_Na">50</SNumber>
            <UnitRef Ref="units.mV"/>
          </Quantity>
        </LoadQuantity>
      </Load>
      <Load Id="value.sodium.m">
        <LoadQuantity Symbol="m">
          <Quantity>
            <SNumber>0.053</SNumber>
            <UnitRef Ref="unnamed.dimensionless"/>
          </Quantity>
        </LoadQuantity>
      </Load>
      <Load Id="rate.sodium.m">
        <LoadQuantity Symbol="dm/dtime">
          <SymbolicFunction>
            <SymbolicFunctionTemplate Symbol="dm/dtime">
              <Unit Id="unnamed.dimensionless_per_ms">
                <mml:math>
                  <mml:apply>
                    <mml:csymbol cd="arith1">power</mml:csymbol>
                    <mml:apply>
                      <mml:csymbol cd="units_ops1">prefix</mml:csymbol>
                      <mml:csymbol cd="units_siprefix1">milli</mml:csymbol>
                      <mml:csymbol cd="SI_BaseUnits1">second</mml:csymbol>
                    </mml:apply>
                    <mml:cn type="integer">-1</mml:cn>
                  </mml:apply>
                </mml:math>
              </Unit>
              <Arguments>
                <ArgumentWithUnit Symbol="time" Id="rate.sodium.m.time.from.cell.time">
                  <UnitRef Ref="units.ms"/>
                </ArgumentWithUnit>
                <ArgumentWithUnit Symbol="alpha_m">
                  <Unit Id="units.per_ms">
                    <mml:math>
                      <mml:apply>
                        <mml:csymbol cd="arith1">power</mml:csymbol>
                        <mml:apply>
                          <mml:csymbol cd="units_ops1">prefix</mml:csymbol>
                          <mml:csymbol cd="units_siprefix1">milli</mml:csymbol>
                          <mml:csymbol cd="SI_BaseUnits1">second</mml:csymbol>
                        </mml:apply>
                        <mml:cn type="integer">-1</mml:cn>
                      </mml:apply>
                    </mml:math>
                  </Unit>
                </ArgumentWithUnit>
                <ArgumentWithUnit Symbol="m">
                  <UnitRef Ref="unnamed.dimensionless"/>
                </ArgumentWithUnit>
                <ArgumentWithUnit Symbol="beta_m">
                  <UnitRef Ref="units.per_ms"/>
                </ArgumentWithUnit>
              </Arguments>
              <mml:math>
                <mml:apply>
                  <mml:csymbol cd="arith1">minus</mml:csymbol>
                  <mml:apply>
                    <mml:csymbol cd="arith1">times</mml:csymbol>
                    <mml:ci>alpha_m</mml:ci>
                    <mml:apply>
                      <mml:csymbol cd="arith1">minus</mml:csymbol>
                      <mml:cn type="integer">1</mml:cn>
                      <mml:ci>m</mml:ci>
                    </mml:apply>
                  </mml:apply>
                  <mml:apply>
                    <mml:csymbol cd="arith1">times</mml:csymbol>
                    <mml:ci>beta_m</mml:ci>
                    <mml:ci>m</mml:ci>
                  </mml:apply>
                </mml:apply>
              </mml:math>
            </SymbolicFunctionTemplate>
          </SymbolicFunction>
        </LoadQuantity>
      </Load>
      <Load Id="value.sodium.h">
        <LoadQuantity Symbol="h">
          <Quantity>
            <SNumber>0.596</SNumber>
            <UnitRef Ref="unnamed.dimensionless"/>
          </Quantity>
        </LoadQuantity>
      </Load>
      <Load Id="rate.sodium.h">
        <LoadQuantity Symbol="dh/dtime">
          <SymbolicFunction>
            <SymbolicFunctionTemplate Symbol="dh/dtime">
              <UnitRef Ref="unnamed.dimensionless_per_ms"/>
              <Arguments>
                <ArgumentWithUnit Symbol="time" Id="rate.sodium.h.time.from.cell.time">
                  <UnitRef Ref="units.ms"/>
                </ArgumentWithUnit>
                <ArgumentWithUnit Symbol="alpha_h">
                  <UnitRef Ref="units.per_ms"/>
                </ArgumentWithUnit>
                <ArgumentWithUnit Symbol="h">
                  <UnitRef Ref="unnamed.dimensionless"/>
                </ArgumentWithUnit>
                <ArgumentWithUnit Symbol="beta_h">
                  <UnitRef Ref="units.per_ms"/>
                </ArgumentWithUnit>
              </Arguments>
              <mml:math>
                <mml:apply>
                  <mml:csymbol cd="arith1">minus</mml:csymbol>
                  <mml:apply>
                    <mml:csymbol cd="arith1">times</mml:csymbol>
                    <mml:ci>alpha_h</mml:ci>
                    <mml:apply>
                      <mml:csymbol cd="arith1">minus</mml:csymbol>
                      <mml:cn type="integer">1</mml:cn>
                      <mml:ci>h</mml:ci>
                    </mml:apply>
                  </mml:apply>
                  <mml:apply>
                    <mml:csymbol cd="arith1">times</mml:csymbol>
                    <mml:ci>beta_h</mml:ci>
                    <mml:ci>h</mml:ci>
                  </mml:apply>
                </mml:apply>
              </mml:math>
            </SymbolicFunctionTemplate>
          </SymbolicFunction>
        </LoadQuantity>
      </Load>
      <Load Id="formula.sodium.alpha_m">
        <LoadQuantity Symbol="alpha_m">
          <SymbolicFunction>
            <SymbolicFunctionTemplate Symbol="alpha_m">
              <UnitRef Ref="units.per_ms"/>
              <Arguments>
                <ArgumentWithUnit Symbol="V" Id="formula.sodium.alpha_m.V.from.cell.V">
                  <UnitRef Ref="units.mV"/>
                </ArgumentWithUnit>
              </Arguments>
              <mml:math>
                <mml:apply>
                  <mml:csymbol cd="arith1">divide</mml:csymbol>
                  <mml:apply>
                    <mml:csymbol cd="arith1">times</mml:csymbol>
                    <mml:apply>
                      <mml:csymbol cd="arith1">times</mml:csymbol>
                      <mml:cn type="real">0.1</mml:cn>
                      <mml:apply xref="units.per_mV_ms">
                        <mml:csymbol cd="arith1">divide</mml:csymbol>
                        <mml:apply>
                          <mml:csymbol cd="arith1">power</mml:csymbol>
                          <mml:apply>
                            <mml:csymbol cd="units_ops1">prefix</mml:csymbol>
                            <mml:csymbol cd="units_siprefix1">milli</mml:csymbol>
                            <mml:csymbol cd="SI_NamedDerivedUnits1">volt</mml:csymbol>
                          </mml:apply>
                          <mml:cn type="integer">-1</mml:cn>
                        </mml:apply>
                        <mml:apply>
                          <mml:csymbol cd="units_ops1">prefix</mml:csymbol>
                          <mml:csymbol cd="units_siprefix1">milli</mml:csymbol>
                          <mml:csymbol cd="SI_BaseUnits1">second</mml:csymbol>
                        </mml:apply>
                      </mml:apply>
                    </mml:apply>
                    <mml:apply>
                      <mml:csymbol cd="arith1">plus</mml:csymbol>
                      <mml:ci>V</mml:ci>
                      <mml:apply>
                        <mml:csymbol cd="arith1">times</mml:csymbol>
                        <mml:cn type="integer">40</mml:cn>
                        <mml:apply xref="units.mV">
                          <mml:csymbol cd="units_ops1">prefix</mml:csymbol>
                          <mml:csymbol cd="units_siprefix1">milli</mml:csymbol>
                          <mml:csymbol cd="SI_NamedDerivedUnits1">volt</mml:csymbol>
                        </mml:apply>
                      </mml:apply>
                    </mml:apply>
                  </mml:apply>
                  <mml:apply>
                    <mml:csymbol cd="arith1">minus</mml:csymbol>
                    <mml:cn type="integer">1</mml:cn>
                    <mml:apply>
                      <mml:csymbol cd="transc1">exp</mml:csymbol>
                      <mml:apply>
                        <mml:csymbol cd="arith1">divide</mml:csymbol>
                        <mml:apply>
                          <mml:csymbol cd="arith1">unary_minus</mml:csymbol>
                          <mml:apply>
                            <mml:csymbol cd="arith1">plus</mml:csymbol>
                            <mml:ci>V</mml:ci>
                            <mml:apply>
                              <mml:csymbol cd="arith1">times</mml:csymbol>
                              <mml:cn type="integer">40</mml:cn>
                              <mml:apply xref="units.mV">
                                <mml:csymbol cd="units_ops1">prefix</mml:csymbol>
                                <mml:csymbol cd="units_siprefix1">milli</mml:csymbol>
                                <mml:csymbol cd="SI_NamedDerivedUnits1">volt</mml:csymbol>
                              </mml:apply>
                            </mml:apply>
                          </mml:apply>
                        </mml:apply>
                        <mml:apply>
                          <mml:csymbol cd="arith1">times</mml:csymbol>
                          <mml:cn type="integer">10</mml:cn>
                          <mml:apply xref="units.mV">
                            <mml:csymbol cd="units_ops1">prefix</mml:csymbol>
                            <mml:csymbol cd="units_siprefix1">milli</mml:csymbol>
                            <mml:csymbol cd="SI_NamedDerivedUnits1">volt</mml:csymbol>
                          </mml:apply>
                        </mml:apply>
                      </mml:apply>
                    </mml:apply>
                  </mml:apply>
                </mml:apply>
              </mml:math>
            </SymbolicFunctionTemplate>
          </SymbolicFunction>
        </LoadQuantity>
      </Load>
      <Load Id="formula.sodium.beta_m">
        <LoadQuantity Symbol="beta_m">
          <SymbolicFunction>
            <SymbolicFunctionTemplate Symbol="beta_m">
              <UnitRef Ref="units.per_ms"/>
              <Arguments>
                <ArgumentWithUnit Symbol="V" Id="formula.sodium.beta_m.V.from.cell.V">
                  <UnitRef Ref="units.mV"/>
                </ArgumentWithUnit>
              </Arguments>
              <mml:math>
                <mml:apply>
                  <mml:csymbol cd="arith1">times</mml:csymbol>
                  <mml:apply>
                    <mml:csymbol cd="arith1">times</mml:csymbol>
                    <mml:cn type="integer">4</mml:cn>
                    <mml:apply xref="units.per_ms">
                      <mml:csymbol cd="arith1">power</mml:csymbol>
                      <mml:apply>
                        <mml:csymbol cd="units_ops1">prefix</mml:csymbol>
                        <mml:csymbol cd="units_siprefix1">milli</mml:csymbol>
                        <mml:csymbol cd="SI_BaseUnits1">second</mml:csymbol>
                      </mml:apply>
                      <mml:cn type="integer">-1</mml:cn>
                    </mml:apply>
                  </mml:apply>
                  <mml:apply>
                    <mml:csymbol cd="transc1">exp</mml:csymbol>
                    <mml:apply>
                      <mml:csymbol cd="arith1">divide</mml:csymbol>
                      <mml:apply>
                        <mml:csymbol cd="arith1">unary_minus</mml:csymbol>
                        <mml:apply>
                          <mml:csymbol cd="arith1">plus</mml:csymbol>
                          <mml:ci>V</mml:ci>
                          <mml:apply>
                            <mml:csymbol cd="arith1">times</mml:csymbol>
                            <mml:cn type="integer">65</mml:cn>
                            <mml:apply xref="units.mV">
                              <mml:csymbol cd="units_ops1">prefix</mml:csymbol>
                              <mml:csymbol cd="units_siprefix1">milli</mml:csymbol>
                              <mml:csymbol cd="SI_NamedDerivedUnits1">volt</mml:csymbol>
                            </mml:apply>
                          </mml:apply>
                        </mml:apply>
                      </mml:apply>
                      <mml:apply>
                        <mml:csymbol cd="arith1">times</mml:csymbol>
                        <mml:cn type="integer">18</mml:cn>
                        <mml:apply xref="units.mV">
                          <mml:csymbol cd="units_ops1">prefix</mml:csymbol>
                          <mml:csymbol cd="units_siprefix1">milli</mml:csymbol>
                          <mml:csymbol cd="SI_NamedDerivedUnits1">volt</mml:csymbol>
                        </mml:apply>
                      </mml:apply>
                    </mml:apply>
                  </mml:apply>
                </mml:apply>
              </mml:math>
            </SymbolicFunctionTemplate>
          </SymbolicFunction>
        </LoadQuantity>
      </Load>
      <Load Id="formula.sodium.alpha_h">
        <LoadQuantity Symbol="alpha_h">
          <SymbolicFunction>
            <SymbolicFunctionTemplate Symbol="alpha_h">
              <UnitRef Ref="units.per_ms"/>
              <Arguments>
                <ArgumentWithUnit Symbol="V" Id="formula.sodium.alpha_h.V.from.cell.V">
                  <UnitRef Ref="units.mV"/>
                </ArgumentWithUnit>
              </Arguments>
              <mml:math>
                <mml:apply>
                  <mml:csymbol cd="arith1">times</mml:csymbol>
                  <mml:apply>
                    <mml:csymbol cd="arith1">times</mml:csymbol>
                    <mml:cn type="real">0.07</mml:cn>
                    <mml:apply xref="units.per_ms">
                      <mml:csymbol cd="arith1">power</mml:csymbol>
                      <mml:apply>
                        <mml:csymbol cd="units_ops1">prefix</mml:csymbol>
                        <mml:csymbol cd="units_siprefix1">milli</mml:csymbol>
                        <mml:csymbol cd="SI_BaseUnits1">second</mml:csymbol>
                      </mml:apply>
                      <mml:cn type="integer">-1</mml:cn>
                    </mml:apply>
                  </mml:apply>
                  <mml:apply>
                    <mml:csymbol cd="transc1">exp</mml:csymbol>
                    <mml:apply>
                      <mml:csymbol cd="arith1">divide</mml:csymbol>
                      <mml:apply>
                        <mml:csymbol cd="arith1">unary_minus</mml:csymbol>
                        <mml:apply>
                          <mml:csymbol cd="arith1">plus</mml:csymbol>
                          <mml:ci>V</mml:ci>
                          <mml:apply>
                            <mml:csymbol cd="arith1">times</mml:csymbol>
                            <mml:cn type="integer">65</mml:cn>
                            <mml:apply xref="units.mV">
                              <mml:csymbol cd="units_ops1">prefix</mml:csymbol>
                              <mml:csymbol cd="units_siprefix1">milli</mml:csymbol>
                              <mml:csymbol cd="SI_NamedDerivedUnits1">volt</mml:csymbol>
                            </mml:apply>
                          </mml:apply>
                        </mml:apply>
                      </mml:apply>
                      <mml:apply>
                        <mml:csymbol cd="arith1">times</mml:csymbol>
                        <mml:cn type="integer">20</mml:cn>
                        <mml:apply xref="units.mV">
                          <mml:csymbol cd="units_ops1">prefix</mml:csymbol>
                          <mml:csymbol cd="units_siprefix1">milli</mml:csymbol>
                          <mml:csymbol cd="SI_NamedDerivedUnits1">volt</mml:csymbol>
                        </mml:apply>
                      </mml:apply>
                    </mml:apply>
                  </mml:apply>
                </mml:apply>
              </mml:math>
            </SymbolicFunctionTemplate>
          </SymbolicFunction>
        </LoadQuantity>
      </Load>
      <Load Id="formula.sodium.beta_h">
        <LoadQuantity Symbol="beta_h">
          <SymbolicFunction>
            <SymbolicFunctionTemplate Symbol="beta_h">
              <UnitRef Ref="units.per_ms"/>
              <Arguments>
                <ArgumentWithUnit Symbol="V" Id="formula.sodium.beta_h.V.from.cell.V">
                  <UnitRef Ref="units.mV"/>
                </ArgumentWithUnit>
              </Arguments>
              <mml:math>
                <mml:apply>
                  <mml:csymbol cd="arith1">divide</mml:csymbol>
                  <mml:apply>
                    <mml:csymbol cd="arith1">times</mml:csymbol>
                    <mml:cn type="integer">1</mml:cn>
                    <mml:apply xref="units.per_ms">
                      <mml:csymbol cd="arith1">power</mml:csymbol>
                      <mml:apply>
                        <mml:csymbol cd="units_ops1">prefix</mml:csymbol>
                        <mml:csymbol cd="units_siprefix1">milli</mml:csymbol>
                        <mml:csymbol cd="SI_BaseUnits1">second</mml:csymbol>
                      </mml:apply>
                      <mml:cn type="integer">-1</mml:cn>
                    </mml:apply>
                  </mml:apply>
                  <mml:apply>
                    <mml:csymbol cd="arith1">plus</mml:csymbol>
                    <mml:cn type="integer">1</mml:cn>
                    <mml:apply>
                      <mml:csymbol cd="transc1">exp</mml:csymbol>
                      <mml:apply>
                        <mml:csymbol cd="arith1">divide</mml:csymbol>
                        <mml:apply>
                          <mml:csymbol cd="arith1">unary_minus</mml:csymbol>
                          <mml:apply>
                            <mml:csymbol cd="arith1">plus</mml:csymbol>
                            <mml:ci>V</mml:ci>
                            <mml:apply>
                              <mml:csymbol cd="arith1">times</mml:csymbol>
                              <mml:cn type="integer">35</mml:cn>
                              <mml:apply xref="units.mV">
                                <mml:csymbol cd="units_ops1">prefix</mml:csymbol>
                                <mml:csymbol cd="units_siprefix1">milli</mml:csymbol>
                                <mml:csymbol cd="SI_NamedDerivedUnits1">volt</mml:csymbol>
                              </mml:apply>
                            </mml:apply>
                          </mml:apply>
                        </mml:apply>
                        <mml:apply>
                          <mml:csymbol cd="arith1">times</mml:csymbol>
                          <mml:cn type="integer">10</mml:cn>
                          <mml:apply xref="units.mV">
                            <mml:csymbol cd="units_ops1">prefix</mml:csymbol>
                            <mml:csymbol cd="units_siprefix1">milli</mml:csymbol>
                            <mml:csymbol cd="SI_NamedDerivedUnits1">volt</mml:csymbol>
                          </mml:apply>
                        </mml:apply>
                      </mml:apply>
                    </mml:apply>
                  </mml:apply>
                </mml:apply>
              </mml:math>
            </SymbolicFunctionTemplate>
          </SymbolicFunction>
        </LoadQuantity>
      </Load>
      <!--mpfoconv:1 {"order":{"component:potassium":["time","V","i_K","g_K","E_K","n","alpha_n","beta_n","i_K=","alpha_n=","beta_n=","n'"]}}-->
      <Load Id="formula.potassium.i_K">
        <LoadQuantity Symbol="i_K">
          <SymbolicFunction>
            <SymbolicFunctionTemplate Symbol="i_K">
              <UnitRef Ref="units.uA_per_cm2"/>
              <Arguments>
                <ArgumentWithUnit Symbol="n">
                  <UnitRef Ref="unnamed.dimensionless"/>
                </ArgumentWithUnit>
                <ArgumentWithUnit Symbol="V" Id="formula.potassium.i_K.V.from.cell.V">
                  <UnitRef Ref="units.mV"/>
                </ArgumentWithUnit>
              </Arguments>
              <Parameters>
                <ParameterWithUnit Symbol="g_K">
                  <UnitRef Ref="units.mS_per_cm2"/>
                </ParameterWithUnit>
                <ParameterWithUnit Symbol="E_K">
                  <UnitRef Ref="units.mV"/>
                </ParameterWithUnit>
              </Parameters>
              <mml:math>
                <mml:apply>
                  <mml:csymbol cd="arith1">times</mml:csymbol>
                  <mml:ci>g_K</mml:ci>
                  <mml:apply>
                    <mml:csymbol cd="arith1">power</mml:csymbol>
                    <mml:ci>n</mml:ci>
                    <mml:cn type="integer">4</mml:cn>
                  </mml:apply>
                  <mml:apply>
                    <mml:csymbol cd="arith1">minus</mml:csymbol>
                    <mml:ci>V</mml:ci>
                    <mml:ci>E_K</mml:ci>
                  </mml:apply>
                </mml:apply>
              </mml:math>
            </SymbolicFunctionTemplate>
            <ParameterValues>
              <ParameterValueMagnitude Symbol="g_K">
                <SNumberRef Ref="number.potassium.g_K"/>
              </ParameterValueMagnitude>
              <ParameterValueMagnitude Symbol="E_K">
                <SNumberRef Ref="number.potassium.E_K"/>
              </ParameterValueMagnitude>
            </ParameterValues>
          </SymbolicFunction>
        </LoadQuantity>
      </Load>
      <Load Id="value.potassium.g_K">
        <LoadQuantity Symbol="g_K">
          <Quantity>
            <SNumber Id="number.potassium.g_K">36</SNumber>
            <UnitRef Ref="units.mS_per_cm2"/>
          </Quantity>
        </LoadQuantity>
      </Load>
      <Load Id="value.potassium.E_K">
        <LoadQuantity Symbol="E_K">
          <Quantity>
            <SNumber Id="number.potassium.E_K">-77</SNumber>
            <UnitRef Ref="units.mV"/>
          </Quantity>
        </LoadQuantity>
      </Load>
      <Load Id="value.potassium.n">
        <LoadQuantity Symbol="n">
          <Quantity>
            <SNumber>0.318</SNumber>
            <UnitRef Ref="unnamed.dimensionless"/>
          </Quantity>
        </LoadQuantity>
      </Load>
      <Load Id="rate.potassium.n">
        <LoadQuantity Symbol="dn/dtime">
          <SymbolicFunction>
            <SymbolicFunctionTemplate Symbol="dn/dtime">
              <UnitRef Ref="unnamed.dimensionless_per_ms"/>
              <Arguments>
                <ArgumentWithUnit Symbol="time" Id="rate.potassium.n.time.from.cell.time">
                  <UnitRef Ref="units.ms"/>
                </ArgumentWithUnit>
                <ArgumentWithUnit Symbol="alpha_n">
                  <UnitRef Ref="units.per_ms"/>
                </ArgumentWithUnit>
                <ArgumentWithUnit Symbol="n">
                  <UnitRef Ref="unnamed.dimensionless"/>
                </ArgumentWithUnit>
                <ArgumentWithUnit Symbol="beta_n">
                  <UnitRef Ref="units.per_ms"/>
                </ArgumentWithUnit>
              </Arguments>
              <mml:math>
                <mml:apply>
                  <mml:csymbol cd="arith1">minus</mml:csymbol>
                  <mml:apply>
                    <mml:csymbol cd="arith1">times</mml:csymbol>
                    <mml:ci>alpha_n</mml:ci>
                    <mml:apply>
                      <mml:csymbol cd="arith1">minus</mml:csymbol>
                      <mml:cn type="integer">1</mml:cn>
                      <mml:ci>n</mml:ci>
                    </mml:apply>
                  </mml:apply>
                  <mml:apply>
                    <mml:csymbol cd="arith1">times</mml:csymbol>
                    <mml:ci>beta_n</mml:ci>
                    <mml:ci>n</mml:ci>
                  </mml:apply>
                </mml:apply>
              </mml:math>
            </SymbolicFunctionTemplate>
          </SymbolicFunction>
        </LoadQuantity>
      </Load>
      <Load Id="formula.potassium.alpha_n">
        <LoadQuantity Symbol="alpha_n">
          <SymbolicFunction>
            <SymbolicFunctionTemplate Symbol="alpha_n">
              <UnitRef Ref="units.per_ms"/>
              <Arguments>
                <ArgumentWithUnit Symbol="V" Id="formula.potassium.alpha_n.V.from.cell.V">
                  <UnitRef Ref="units.mV"/>
                </ArgumentWithUnit>
              </Arguments>
              <mml:math>
                <mml:apply>
                  <mml:csymbol cd="arith1">divide</mml:csymbol>
                  <mml:apply>
                    <mml:csymbol cd="arith1">times</mml:csymbol>
                    <mml:apply>
                      <mml:csymbol cd="arith1">times</mml:csymbol>
                      <mml:cn type="real">0.01</mml:cn>
                      <mml:apply xref="units.per_mV_ms">
                        <mml:csymbol cd="arith1">divide</mml:csymbol>
                        <mml:apply>
                          <mml:csymbol cd="arith1">power</mml:csymbol>
                          <mml:apply>
                            <mml:csymbol cd="units_ops1">prefix</mml:csymbol>
                            <mml:csymbol cd="units_siprefix1">milli</mml:csymbol>
                            <mml:csymbol cd="SI_NamedDerivedUnits1">volt</mml:csymbol>
                          </mml:apply>
                          <mml:cn type="integer">-1</mml:cn>
                        </mml:apply>
                        <mml:apply>
                          <mml:csymbol cd="units_ops1">prefix</mml:csymbol>
                          <mml:csymbol cd="units_siprefix1">milli</mml:csymbol>
                          <mml:csymbol cd="SI_BaseUnits1">second</mml:csymbol>
                        </mml:apply>
                      </mml:apply>
                    </mml:apply>
                    <mml:apply>
                      <mml:csymbol cd="arith1">plus</mml:csymbol>
                      <mml:ci>V</mml:ci>
                      <mml:apply>
                        <mml:csymbol cd="arith1">times</mml:csymbol>
                        <mml:cn type="integer">55</mml:cn>
                        <mml:apply xref="units.mV">
                          <mml:csymbol cd="units_ops1">prefix</mml:csymbol>
                          <mml:csymbol cd="units_siprefix1">milli</mml:csymbol>
                          <mml:csymbol cd="SI_NamedDerivedUnits1">volt</mml:csymbol>
                        </mml:apply>
                      </mml:apply>
                    </mml:apply>
                  </mml:apply>
                  <mml:apply>
                    <mml:csymbol cd="arith1">minus</mml:csymbol>
                    <mml:cn type="integer">1</mml:cn>
                    <mml:apply>
                      <mml:csymbol cd="transc1">exp</mml:csymbol>
                      <mml:apply>
                        <mml:csymbol cd="arith1">divide</mml:csymbol>
                        <mml:apply>
                          <mml:csymbol cd="arith1">unary_minus</mml:csymbol>
                          <mml:apply>
                            <mml:csymbol cd="arith1">plus</mml:csymbol>
                            <mml:ci>V</mml:ci>
                            <mml:apply>
                              <mml:csymbol cd="arith1">times</mml:csymbol>
                              <mml:cn type="integer">55</mml:cn>
                              <mml:apply xref="units.mV">
                                <mml:csymbol cd="units_ops1">prefix</mml:csymbol>
                                <mml:csymbol cd="units_siprefix1">milli</mml:csymbol>
                                <mml:csymbol cd="SI_NamedDerivedUnits1">volt</mml:csymbol>
                              </mml:apply>
                            </mml:apply>
                          </mml:apply>
                        </mml:apply>
                        <mml:apply>
                          <mml:csymbol cd="arith1">times</mml:csymbol>
                          <mml:cn type="integer">10</mml:cn>
                          <mml:apply xref="units.mV">
                            <mml:csymbol cd="units_ops1">prefix</mml:csymbol>
                            <mml:csymbol cd="units_siprefix1">milli</mml:csymbol>
                            <mml:csymbol cd="SI_NamedDerivedUnits1">volt</mml:csymbol>
                          </mml:apply>
                        </mml:apply>
                      </mml:apply>
                    </mml:apply>
                  </mml:apply>
                </mml:apply>
              </mml:math>
            </SymbolicFunctionTemplate>
          </SymbolicFunction>
        </LoadQuantity>
      </Load>
      <Load Id="formula.potassium.beta_n">
        <LoadQuantity Symbol="beta_n">
          <SymbolicFunction>
            <SymbolicFunctionTemplate Symbol="beta_n">
              <UnitRef Ref="units.per_ms"/>
              <Arguments>
                <ArgumentWithUnit Symbol="V" Id="formula.potassium.beta_n.V.from.cell.V">
                  <UnitRef Ref="units.mV"/>
                </ArgumentWithUnit>
              </Arguments>
              <mml:math>
                <mml:apply>
                  <mml:csymbol cd="arith1">times</mml:csymbol>
                  <mml:apply>
                    <mml:csymbol cd="arith1">times</mml:csymbol>
                    <mml:cn type="real">0.125</mml:cn>
                    <mml:apply xref="units.per_ms">
                      <mml:csymbol cd="arith1">power</mml:csymbol>
                      <mml:apply>
                        <mml:csymbol cd="units_ops1">prefix</mml:csymbol>
                        <mml:csymbol cd="units_siprefix1">milli</mml:csymbol>
                        <mml:csymbol cd="SI_BaseUnits1">second</mml:csymbol>
                      </mml:apply>
                      <mml:cn type="integer">-1</mml:cn>
                    </mml:apply>
                  </mml:apply>
                  <mml:apply>
                    <mml:csymbol cd="transc1">exp</mml:csymbol>
                    <mml:apply>
                      <mml:csymbol cd="arith1">divide</mml:csymbol>
                      <mml:apply>
                        <mml:csymbol cd="arith1">unary_minus</mml:csymbol>
                        <mml:apply>
                          <mml:csymbol cd="arith1">plus</mml:csymbol>
                          <mml:ci>V</mml:ci>
                          <mml:apply>
                            <mml:csymbol cd="arith1">times</mml:csymbol>
                            <mml:cn type="integer">65</mml:cn>
                            <mml:apply xref="units.mV">
                              <mml:csymbol cd="units_ops1">prefix</mml:csymbol>
                              <mml:csymbol cd="units_siprefix1">milli</mml:csymbol>
                              <mml:csymbol cd="SI_NamedDerivedUnits1">volt</mml:csymbol>
                            </mml:apply>
                          </mml:apply>
                        </mml:apply>
                      </mml:apply>
                      <mml:apply>
                        <mml:csymbol cd="arith1">times</mml:csymbol>
                        <mml:cn type="integer">80</mml:cn>
                        <mml:apply xref="units.mV">
                          <mml:csymbol cd="units_ops1">prefix</mml:csymbol>
                          <mml:csymbol cd="units_siprefix1">milli</mml:csymbol>
                          <mml:csymbol cd="SI_NamedDerivedUnits1">volt</mml:csymbol>
                        </mml:apply>
                      </mml:apply>
                    </mml:apply>
                  </mml:apply>
                </mml:apply>
              </mml:math>
            </SymbolicFunctionTemplate>
          </SymbolicFunction>
        </LoadQuantity>
      </Load>
      <!--mpfoconv:1 {"set":{"units:per_mV_ms":{"unit":{"Unit":[[{"Factor":["mV"],"exponent":{"Number":["-1"]}},{"Factor":["ms"],"exponent":{"Number":["-1"]}}]]}}},"keep":["units:mV","units:ms"],"sum":"0367bbba"}-->
      <Load Id="unused.per_mV_ms">
        <LoadQuantity Symbol="per_mV_ms">
          <Quantity>
            <SNumber>1</SNumber>
            <Unit Id="units.per_mV_ms">
              <mml:math>
                <mml:apply>
                  <mml:csymbol cd="arith1">divide</mml:csymbol>
                  <mml:apply>
                    <mml:csymbol cd="arith1">power</mml:csymbol>
                    <mml:apply>
                      <mml:csymbol cd="units_ops1">prefix</mml:csymbol>
                      <mml:csymbol cd="units_siprefix1">milli</mml:csymbol>
                      <mml:csymbol cd="SI_NamedDerivedUnits1">volt</mml:csymbol>
                    </mml:apply>
                    <mml:cn type="integer">-1</mml:cn>
                  </mml:apply>
                  <mml:apply>
                    <mml:csymbol cd="units_ops1">prefix</mml:csymbol>
                    <mml:csymbol cd="units_siprefix1">milli</mml:csymbol>
                    <mml:csymbol cd="SI_BaseUnits1">second</mml:csymbol>
                  </mml:apply>
                </mml:apply>
              </mml:math>
            </Unit>
          </Quantity>
        </LoadQuantity>
      </Load>
      <!--mpfoconv:1 {"set":{"units:per_ms":{"unit":{"Unit":[[{"Factor":["ms"],"exponent":{"Number":["-1"]}}]]}}},"keep":["units:ms"],"sum":"1a148ad3"}-->
      <!--mpfoconv:1 {"add":{"foreign:be6ae20a":{"Foreign":["<rdf:RDF xmlns:rdf=\"http://www.w3.org/1999/02/22-rdf-syntax-ns#\" xmlns:dc=\"http://purl.org/dc/elements/1.1/\">
    <rdf:Description rdf:about=\"#membrane\">
      <dc:title>A squid axon membrane</dc:title>
      <dc:description>The equations of Hodgkin and Huxley (1952), with the rest at -65 mV and one stimulus.</dc:description>
    </rdf:Description>
  </rdf:RDF>"],"format":"cellml"}}}-->
      <!--mpfoconv:1 {"add":{"foreign:67f557dc":{"Foreign":["<!-\u002d Each gate opens at the rate alpha and closes at the rate beta. -\u002d>"],"format":"cellml"}}}-->
      <!--mpfoconv:1 {"add":{"group:1d3d30f5":{"Group":[[{"Relationship":[],"kind":"encapsulation"},{"ComponentRef":["cell"],"children":[{"ComponentRef":["sodium"]},{"ComponentRef":["potassium"]}]}]]}}}-->
      <!--mpfoconv:1 {"set":{"":{"meta":{"Meta":[],"attributes":[["cmeta:id","membrane"]]},"markup":"cellml"}},"omit":["connection:sodium:cell","connection:potassium:cell"],"order":{"":["foreign:be6ae20a","units:ms","units:mV","units:per_ms","units:per_mV_ms","units:uF_per_cm2","units:mS_per_cm2","units:uA_per_cm2","component:cell","foreign:67f557dc","component:sodium","component:potassium","group:1d3d30f5","connection:cell:sodium","connection:cell:potassium"]}}-->
    </Loads>
  </LoadDefinition>
</ExternalDefinition>
