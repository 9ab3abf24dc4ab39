<?xml version="1.0" encoding="UTF-8"?>
<ExternalDefinition xmlns="http://www.mpfo.org/mpfo-0.7" xmlns:mml="http://www.w3.org/1998/Math/MathML" Id="neuron" MPFoVersion="0.7">
  <LoadDefinition>
    <Loads>
      <!--mpfoconv:1 {"set":{"component:cell/drive":{"value":{"$":["component:cell/drive=#3"]}}},"add":{"component:cell/event:rest":{"Event":[{"Apply":["gt"],"arguments":[{"Name":["t"]},{"$":["component:cell/drive=#1"],"unit":{"Unit":[[{"Factor":["second"],"prefix":"milli"}]]}}]},[{"Assignment":["drive",{"$":["component:cell/drive="],"unit":{"Unit":[[{"Factor":["volt"],"prefix":"milli"}]]}}]}]],"name":"rest","delay":{"$":["component:cell/drive=#2"],"unit":{"Unit":[[{"Factor":["second"],"prefix":"milli"}]]}},"priority":{"Number":["1"]}}},"drop":["component:cell/drive="],"sum":"e8eda0e2"}-->
      <!--mpfoconv:1 {"add":{"component:cell/event:d6598bd8":{"Event":[{"Apply":["gt"],"arguments":[{"Name":["v"]},{"Number":["-50"],"unit":{"Unit":[[{"Factor":["volt"],"prefix":"milli"}]]}}]},[{"Assignment":["v",{"Number":["-70"],"unit":{"Unit":[[{"Factor":["volt"],"prefix":"milli"}]]}}]},{"Assignment":["spikes",{"Apply":["plus"],"arguments":[{"Name":["spikes"]},{"Number":["1"]}]}]}]]}},"order":{"component:cell":["t","v","drive","tau","spikes","v'","event:d6598bd8","event:rest"]}}-->
      <Load Id="input.cell.t">
        <LoadQuantity Symbol="t">
          <SymbolicFunction>
            <SymbolicFunctionTemplate Symbol="t">
              <Unit Id="unnamed.ms">
                <mml:math>
                  <mml:apply>
                    <mml:csymbol cd="units_ops1">prefix</mml:csymbol>
                    <mml:csymbol cd="units_siprefix1">milli</mml:csymbol>
                    <mml:csymbol cd="SI_BaseUnits1">second</mml:csymbol>
                  </mml:apply>
                </mml:math>
              </Unit>
              <Arguments>
                <ArgumentWithUnit Symbol="t">
                  <UnitRef Ref="unnamed.ms"/>
                </ArgumentWithUnit>
              </Arguments>
              <mml:math>
                <mml:ci>t</mml:ci>
              </mml:math>
            </SymbolicFunctionTemplate>
          </SymbolicFunction>
        </LoadQuantity>
      </Load>
      <Load Id="value.cell.v">
        <LoadQuantity Symbol="v">
          <Quantity>
            <SNumber>-65</SNumber>
            <Unit Id="unnamed.mV">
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
      <Load Id="rate.cell.v">
        <LoadQuantity Symbol="dv/dt">
          <SymbolicFunction>
            <SymbolicFunctionTemplate Symbol="dv/dt">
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
                <ArgumentWithUnit Symbol="t">
                  <UnitRef Ref="unnamed.ms"/>
                </ArgumentWithUnit>
                <ArgumentWithUnit Symbol="drive">
                  <UnitRef Ref="unnamed.mV"/>
                </ArgumentWithUnit>
                <ArgumentWithUnit Symbol="v">
                  <UnitRef Ref="unnamed.mV"/>
                </ArgumentWithUnit>
              </Arguments>
              <Parameters>
                <ParameterWithUnit Symbol="tau">
                  <UnitRef Ref="unnamed.ms"/>
                </ParameterWithUnit>
              </Parameters>
              <mml:math>
                <mml:apply>
                  <mml:csymbol cd="arith1">divide</mml:csymbol>
                  <mml:apply>
                    <mml:csymbol cd="arith1">minus</mml:csymbol>
                    <mml:ci>drive</mml:ci>
                    <mml:ci>v</mml:ci>
                  </mml:apply>
                  <mml:ci>tau</mml:ci>
                </mml:apply>
              </mml:math>
            </SymbolicFunctionTemplate>
            <ParameterValues>
              <ParameterValueMagnitude Symbol="tau">
                <SNumberRef Ref="number.cell.tau"/>
              </ParameterValueMagnitude>
            </ParameterValues>
          </SymbolicFunction>
        </LoadQuantity>
      </Load>
      <Load Id="formula.cell.drive">
        <LoadQuantity Symbol="drive">
          <SymbolicFunction>
            <SymbolicFunctionTemplate Symbol="drive">
              <UnitRef Ref="unnamed.mV"/>
              <Arguments>
                <ArgumentWithUnit Symbol="t">
                  <UnitRef Ref="unnamed.ms"/>
                </ArgumentWithUnit>
              </Arguments>
              <mml:math>
                <mml:apply>
                  <mml:csymbol cd="piece1">piecewise</mml:csymbol>
                  <mml:apply>
                    <mml:csymbol cd="piece1">piece</mml:csymbol>
                    <mml:apply>
                      <mml:csymbol cd="arith1">times</mml:csymbol>
                      <mml:cn type="integer">-70</mml:cn>
                      <mml:apply>
                        <mml:csymbol cd="units_ops1">prefix</mml:csymbol>
                        <mml:csymbol cd="units_siprefix1">milli</mml:csymbol>
                        <mml:csymbol cd="SI_NamedDerivedUnits1">volt</mml:csymbol>
                      </mml:apply>
                    </mml:apply>
                    <mml:apply>
                      <mml:csymbol cd="relation1">gt</mml:csymbol>
                      <mml:ci>t</mml:ci>
                      <mml:apply>
                        <mml:csymbol cd="arith1">plus</mml:csymbol>
                        <mml:apply>
                          <mml:csymbol cd="arith1">times</mml:csymbol>
                          <mml:cn type="integer">80</mml:cn>
                          <mml:apply>
                            <mml:csymbol cd="units_ops1">prefix</mml:csymbol>
                            <mml:csymbol cd="units_siprefix1">milli</mml:csymbol>
                            <mml:csymbol cd="SI_BaseUnits1">second</mml:csymbol>
                          </mml:apply>
                        </mml:apply>
                        <mml:apply>
                          <mml:csymbol cd="arith1">times</mml:csymbol>
                          <mml:cn type="integer">2</mml:cn>
                          <mml:apply>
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
                      <mml:cn type="integer">-45</mml:cn>
                      <mml:apply>
                        <mml:csymbol cd="units_ops1">prefix</mml:csymbol>
                        <mml:csymbol cd="units_siprefix1">milli</mml:csymbol>
                        <mml:csymbol cd="SI_NamedDerivedUnits1">volt</mml:csymbol>
                      </mml:apply>
                    </mml:apply>
                  </mml:apply>
                </mml:apply>
              </mml:math>
            </SymbolicFunctionTemplate>
          </SymbolicFunction>
        </LoadQuantity>
      </Load>
      <Load Id="value.cell.tau">
        <LoadQuantity Symbol="tau">
          <Quantity>
            <SNumber Id="number.cell.tau">20</SNumber>
            <UnitRef Ref="unnamed.ms"/>
          </Quantity>
        </LoadQuantity>
      </Load>
      <Load Id="value.cell.spikes">
        <LoadQuantity Symbol="spikes">
          <Quantity>
            <SNumber Id="number.cell.spikes">0</SNumber>
            <Unit Id="unnamed.dimensionless">
              <mml:math>
                <mml:csymbol cd="SI_BaseUnits1">one</mml:csymbol>
              </mml:math>
            </Unit>
          </Quantity>
        </LoadQuantity>
      </Load>
    </Loads>
  </LoadDefinition>
</ExternalDefinition>
