<?xml version="1.0" encoding="UTF-8"?>
<ExternalDefinition xmlns="http://www.mpfo.org/mpfo-0.7" xmlns:mml="http://www.w3.org/1998/Math/MathML" Id="binding" MPFoVersion="0.7">
  <LoadDefinition>
    <Loads>
      <!--mpfoconv:1 {"add":{"reactionnetwork:binding":{"ReactionNetwork":["binding"],"items":[{"FunctionDefinition":["saturation",["c","half"],{"Apply":["divide"],"arguments":[{"Name":["c"]},{"Apply":["plus"],"arguments":[{"Name":["half"]},{"Name":["c"]}]}]}]},{"Compartment":["cell"],"size":{"$":["component:binding/cell"]}},{"Species":["A","cell"],"concentration":{"$":["component:binding/A"]}},{"Species":["B","cell"],"meta":{"Meta":[],"description":"Ligand"},"amount":{"Number":["3"]}},{"Species":["C","cell"],"concentration":{"$":["component:binding/C"]}},{"Parameter":["k_on"],"value":{"$":["component:binding/k_on"]},"unit":{"$unit":["component:binding/k_on"],"was":{"unit":"L2_per_mmol2_per_s"},"sum":"1d36899c"}},{"Parameter":["k_off"],"value":{"$":["component:binding/k_off"]},"unit":{"$unit":["component:binding/k_off"],"was":{"unit":"per_s"},"sum":"2f22ee7e"}},{"Parameter":["K"],"value":{"$":["component:binding/K"]},"unit":{"$unit":["component:binding/K"],"was":{"unit":"mmol_per_L"},"sum":"f3f84da7"}},{"Parameter":["occupied"],"unit":{"$unit":["component:binding/occupied"],"was":{"unit":"dimensionless"},"sum":"426e2f7b"},"constant":false},{"Equation":[{"Apply":["eq"],"arguments":[{"Name":["occupied"]},{"Apply":["apply"],"arguments":[{"Name":["saturation"]},{"Name":["C"]},{"Name":["K"]}]}]}]},{"NetworkReaction":["association"],"reactants":[{"SpeciesReference":["A"]},{"SpeciesReference":["B"],"stoichiometry":{"$":["component:binding/B'"]}}],"products":[{"SpeciesReference":["C"]}],"law":{"Equation":[{"Apply":["eq"],"arguments":[{"Name":["association"]},{"$right":["component:binding/association="]}]}]},"reversible":true},{"NetworkReaction":["loss"],"reactants":[{"SpeciesReference":["C"]}],"law":{"Equation":[{"Apply":["eq"],"arguments":[{"Name":["loss"]},{"$right":["component:binding/loss="],"set":{"1.name":"k"}}]}]},"parameters":[{"Parameter":["k"],"value":{"$":["component:binding/loss_k"]},"unit":{"$unit":["component:binding/loss_k"],"was":{"unit":"per_s"},"sum":"2f22ee7e"}}]},{"Event":[{"Apply":["geq"],"arguments":[{"Name":["time"]},{"Number":["60"]}]},[{"Assignment":["A",{"Apply":["plus"],"arguments":[{"Name":["A"]},{"Number":["1"]}]}]}]]}],"time_unit":{"$unit":["component:binding/time"],"was":{"unit":"second"},"sum":"0d237ca8"},"substance_unit":{"unit":"mmol"},"extent_unit":{"unit":"mmol"},"volume_unit":{"$unit":["component:binding/cell"],"was":{"unit":"litre"},"sum":"b8170994"},"level":"3.1"}},"drop":["component:binding"],"sum":"f32aeed7"}-->
      <Load Id="input.binding.time">
        <LoadQuantity Symbol="time">
          <SymbolicFunction>
            <SymbolicFunctionTemplate Symbol="time">
              <Unit Id="unnamed.second">
                <mml:math>
                  <mml:csymbol cd="SI_BaseUnits1">second</mml:csymbol>
                </mml:math>
              </Unit>
              <Arguments>
                <ArgumentWithUnit Symbol="time">
                  <UnitRef Ref="unnamed.second"/>
                </ArgumentWithUnit>
              </Arguments>
              <mml:math>
                <mml:ci>time</mml:ci>
              </mml:math>
            </SymbolicFunctionTemplate>
          </SymbolicFunction>
        </LoadQuantity>
      </Load>
      <Load Id="value.binding.cell">
        <LoadQuantity Symbol="cell">
          <Quantity>
            <SNumber Id="number.binding.cell">0.5</SNumber>
            <Unit Id="unnamed.litre">
              <mml:math>
                <mml:csymbol cd="SIUsed_OffSystemUnits1">litre</mml:csymbol>
              </mml:math>
            </Unit>
          </Quantity>
        </LoadQuantity>
      </Load>
      <Load Id="value.binding.A">
        <LoadQuantity Symbol="A">
          <Quantity>
            <SNumber>2</SNumber>
            <Unit Id="unnamed.mmol_per_L">
              <mml:math>
                <mml:apply>
                  <mml:csymbol cd="arith1">divide</mml:csymbol>
                  <mml:apply>
                    <mml:csymbol cd="units_ops1">prefix</mml:csymbol>
                    <mml:csymbol cd="units_siprefix1">milli</mml:csymbol>
                    <mml:csymbol cd="SI_BaseUnits1">mole</mml:csymbol>
                  </mml:apply>
                  <mml:csymbol cd="SIUsed_OffSystemUnits1">litre</mml:csymbol>
                </mml:apply>
              </mml:math>
            </Unit>
          </Quantity>
        </LoadQuantity>
      </Load>
      <Load Id="rate.binding.A">
        <LoadQuantity Symbol="dA/dtime">
          <SymbolicFunction>
            <SymbolicFunctionTemplate Symbol="dA/dtime">
              <Unit Id="unnamed.mmol_per_L_per_s">
                <mml:math>
                  <mml:apply>
                    <mml:csymbol cd="arith1">divide</mml:csymbol>
                    <mml:apply>
                      <mml:csymbol cd="units_ops1">prefix</mml:csymbol>
                      <mml:csymbol cd="units_siprefix1">milli</mml:csymbol>
                      <mml:csymbol cd="SI_BaseUnits1">mole</mml:csymbol>
                    </mml:apply>
                    <mml:apply>
                      <mml:csymbol cd="arith1">times</mml:csymbol>
                      <mml:csymbol cd="SIUsed_OffSystemUnits1">litre</mml:csymbol>
                      <mml:csymbol cd="SI_BaseUnits1">second</mml:csymbol>
                    </mml:apply>
                  </mml:apply>
                </mml:math>
              </Unit>
              <Arguments>
                <ArgumentWithUnit Symbol="time">
                  <UnitRef Ref="unnamed.second"/>
                </ArgumentWithUnit>
                <ArgumentWithUnit Symbol="association">
                  <Unit Id="unnamed.mmol_per_s">
                    <mml:math>
                      <mml:apply>
                        <mml:csymbol cd="arith1">divide</mml:csymbol>
                        <mml:apply>
                          <mml:csymbol cd="units_ops1">prefix</mml:csymbol>
                          <mml:csymbol cd="units_siprefix1">milli</mml:csymbol>
                          <mml:csymbol cd="SI_BaseUnits1">mole</mml:csymbol>
                        </mml:apply>
                        <mml:csymbol cd="SI_BaseUnits1">second</mml:csymbol>
                      </mml:apply>
                    </mml:math>
                  </Unit>
                </ArgumentWithUnit>
              </Arguments>
              <Parameters>
                <ParameterWithUnit Symbol="cell">
                  <UnitRef Ref="unnamed.litre"/>
                </ParameterWithUnit>
              </Parameters>
              <mml:math>
                <mml:apply>
                  <mml:csymbol cd="arith1">divide</mml:csymbol>
                  <mml:apply>
                    <mml:csymbol cd="arith1">unary_minus</mml:csymbol>
                    <mml:ci>association</mml:ci>
                  </mml:apply>
                  <mml:ci>cell</mml:ci>
                </mml:apply>
              </mml:math>
            </SymbolicFunctionTemplate>
            <ParameterValues>
              <ParameterValueMagnitude Symbol="cell">
                <SNumberRef Ref="number.binding.cell"/>
              </ParameterValueMagnitude>
            </ParameterValues>
          </SymbolicFunction>
        </LoadQuantity>
      </Load>
      <Load Id="value.binding.B">
        <LoadQuantity Symbol="B">
          <Quantity Description="Ligand">
            <SNumber>6</SNumber>
            <UnitRef Ref="unnamed.mmol_per_L"/>
          </Quantity>
        </LoadQuantity>
      </Load>
      <Load Id="rate.binding.B">
        <LoadQuantity Symbol="dB/dtime">
          <SymbolicFunction>
            <SymbolicFunctionTemplate Symbol="dB/dtime">
              <UnitRef Ref="unnamed.mmol_per_L_per_s"/>
              <Arguments>
                <ArgumentWithUnit Symbol="time">
                  <UnitRef Ref="unnamed.second"/>
                </ArgumentWithUnit>
                <ArgumentWithUnit Symbol="association">
                  <UnitRef Ref="unnamed.mmol_per_s"/>
                </ArgumentWithUnit>
              </Arguments>
              <Parameters>
                <ParameterWithUnit Symbol="cell">
                  <UnitRef Ref="unnamed.litre"/>
                </ParameterWithUnit>
              </Parameters>
              <mml:math>
                <mml:apply>
                  <mml:csymbol cd="arith1">divide</mml:csymbol>
                  <mml:apply>
                    <mml:csymbol cd="arith1">unary_minus</mml:csymbol>
                    <mml:apply>
                      <mml:csymbol cd="arith1">times</mml:csymbol>
                      <mml:cn type="integer">2</mml:cn>
                      <mml:ci>association</mml:ci>
                    </mml:apply>
                  </mml:apply>
                  <mml:ci>cell</mml:ci>
                </mml:apply>
              </mml:math>
            </SymbolicFunctionTemplate>
            <ParameterValues>
              <ParameterValueMagnitude Symbol="cell">
                <SNumberRef Ref="number.binding.cell"/>
              </ParameterValueMagnitude>
            </ParameterValues>
          </SymbolicFunction>
        </LoadQuantity>
      </Load>
      <Load Id="value.binding.C">
        <LoadQuantity Symbol="C">
          <Quantity>
            <SNumber>0</SNumber>
            <UnitRef Ref="unnamed.mmol_per_L"/>
          </Quantity>
        </LoadQuantity>
      </Load>
      <Load Id="rate.binding.C">
        <LoadQuantity Symbol="dC/dtime">
          <SymbolicFunction>
            <SymbolicFunctionTemplate Symbol="dC/dtime">
              <UnitRef Ref="unnamed.mmol_per_L_per_s"/>
              <Arguments>
                <ArgumentWithUnit Symbol="time">
                  <UnitRef Ref="unnamed.second"/>
                </ArgumentWithUnit>
                <ArgumentWithUnit Symbol="association">
                  <UnitRef Ref="unnamed.mmol_per_s"/>
                </ArgumentWithUnit>
                <ArgumentWithUnit Symbol="loss">
                  <UnitRef Ref="unnamed.mmol_per_s"/>
                </ArgumentWithUnit>
              </Arguments>
              <Parameters>
                <ParameterWithUnit Symbol="cell">
                  <UnitRef Ref="unnamed.litre"/>
                </ParameterWithUnit>
              </Parameters>
              <mml:math>
                <mml:apply>
                  <mml:csymbol cd="arith1">divide</mml:csymbol>
                  <mml:apply>
                    <mml:csymbol cd="arith1">minus</mml:csymbol>
                    <mml:ci>association</mml:ci>
                    <mml:ci>loss</mml:ci>
                  </mml:apply>
                  <mml:ci>cell</mml:ci>
                </mml:apply>
              </mml:math>
            </SymbolicFunctionTemplate>
            <ParameterValues>
              <ParameterValueMagnitude Symbol="cell">
                <SNumberRef Ref="number.binding.cell"/>
              </ParameterValueMagnitude>
            </ParameterValues>
          </SymbolicFunction>
        </LoadQuantity>
      </Load>
      <Load Id="value.binding.k_on">
        <LoadQuantity Symbol="k_on">
          <Quantity>
            <SNumber Id="number.binding.k_on">0.1</SNumber>
            <Unit Id="units.L2_per_mmol2_per_s">
              <mml:math>
                <mml:apply>
                  <mml:csymbol cd="arith1">divide</mml:csymbol>
                  <mml:apply>
                    <mml:csymbol cd="arith1">power</mml:csymbol>
                    <mml:csymbol cd="SIUsed_OffSystemUnits1">litre</mml:csymbol>
                    <mml:cn type="integer">2</mml:cn>
                  </mml:apply>
                  <mml:apply>
                    <mml:csymbol cd="arith1">times</mml:csymbol>
                    <mml:apply>
                      <mml:csymbol cd="arith1">power</mml:csymbol>
                      <mml:apply>
                        <mml:csymbol cd="units_ops1">prefix</mml:csymbol>
                        <mml:csymbol cd="units_siprefix1">milli</mml:csymbol>
                        <mml:csymbol cd="SI_BaseUnits1">mole</mml:csymbol>
                      </mml:apply>
                      <mml:cn type="integer">2</mml:cn>
                    </mml:apply>
                    <mml:csymbol cd="SI_BaseUnits1">second</mml:csymbol>
                  </mml:apply>
                </mml:apply>
              </mml:math>
            </Unit>
          </Quantity>
        </LoadQuantity>
      </Load>
      <Load Id="value.binding.k_off">
        <LoadQuantity Symbol="k_off">
          <Quantity>
            <SNumber Id="number.binding.k_off">0.02</SNumber>
            <Unit Id="units.per_s">
              <mml:math>
                <mml:apply>
                  <mml:csymbol cd="arith1">power</mml:csymbol>
                  <mml:csymbol cd="SI_BaseUnits1">second</mml:csymbol>
                  <mml:cn type="integer">-1</mml:cn>
                </mml:apply>
              </mml:math>
            </Unit>
          </Quantity>
        </LoadQuantity>
      </Load>
      <Load Id="value.binding.K">
        <LoadQuantity Symbol="K">
          <Quantity>
            <SNumber Id="number.binding.K">1</SNumber>
            <Unit Id="units.mmol_per_L">
              <mml:math>
                <mml:apply>
                  <mml:csymbol cd="arith1">divide</mml:csymbol>
                  <mml:apply>
                    <mml:csymbol cd="units_ops1">prefix</mml:csymbol>
                    <mml:csymbol cd="units_siprefix1">milli</mml:csymbol>
                    <mml:csymbol cd="SI_BaseUnits1">mole</mml:csymbol>
                  </mml:apply>
                  <mml:csymbol cd="SIUsed_OffSystemUnits1">litre</mml:csymbol>
                </mml:apply>
              </mml:math>
            </Unit>
          </Quantity>
        </LoadQuantity>
      </Load>
      <Load Id="formula.binding.occupied">
        <LoadQuantity Symbol="occupied">
          <SymbolicFunction>
            <SymbolicFunctionTemplate Symbol="occupied">
              <Unit Id="unnamed.dimensionless">
                <mml:math>
                  <mml:csymbol cd="SI_BaseUnits1">one</mml:csymbol>
                </mml:math>
              </Unit>
              <Arguments>
                <ArgumentWithUnit Symbol="C">
                  <UnitRef Ref="unnamed.mmol_per_L"/>
                </ArgumentWithUnit>
              </Arguments>
              <Parameters>
                <ParameterWithUnit Symbol="K">
                  <UnitRef Ref="units.mmol_per_L"/>
                </ParameterWithUnit>
              </Parameters>
              <mml:math>
                <mml:apply>
                  <mml:csymbol cd="arith1">divide</mml:csymbol>
                  <mml:ci>C</mml:ci>
                  <mml:apply>
                    <mml:csymbol cd="arith1">plus</mml:csymbol>
                    <mml:ci>K</mml:ci>
                    <mml:ci>C</mml:ci>
                  </mml:apply>
                </mml:apply>
              </mml:math>
            </SymbolicFunctionTemplate>
            <ParameterValues>
              <ParameterValueMagnitude Symbol="K">
                <SNumberRef Ref="number.binding.K"/>
              </ParameterValueMagnitude>
            </ParameterValues>
          </SymbolicFunction>
        </LoadQuantity>
      </Load>
      <Load Id="formula.binding.association">
        <LoadQuantity Symbol="association">
          <SymbolicFunction>
            <SymbolicFunctionTemplate Symbol="association">
              <UnitRef Ref="unnamed.mmol_per_s"/>
              <Arguments>
                <ArgumentWithUnit Symbol="A">
                  <UnitRef Ref="unnamed.mmol_per_L"/>
                </ArgumentWithUnit>
                <ArgumentWithUnit Symbol="B">
                  <UnitRef Ref="unnamed.mmol_per_L"/>
                </ArgumentWithUnit>
                <ArgumentWithUnit Symbol="C">
                  <UnitRef Ref="unnamed.mmol_per_L"/>
                </ArgumentWithUnit>
              </Arguments>
              <Parameters>
                <ParameterWithUnit Symbol="cell">
                  <UnitRef Ref="unnamed.litre"/>
                </ParameterWithUnit>
                <ParameterWithUnit Symbol="k_on">
                  <UnitRef Ref="units.L2_per_mmol2_per_s"/>
                </ParameterWithUnit>
                <ParameterWithUnit Symbol="k_off">
                  <UnitRef Ref="units.per_s"/>
                </ParameterWithUnit>
              </Parameters>
              <mml:math>
                <mml:apply>
                  <mml:csymbol cd="arith1">times</mml:csymbol>
                  <mml:ci>cell</mml:ci>
                  <mml:apply>
                    <mml:csymbol cd="arith1">minus</mml:csymbol>
                    <mml:apply>
                      <mml:csymbol cd="arith1">times</mml:csymbol>
                      <mml:ci>k_on</mml:ci>
                      <mml:ci>A</mml:ci>
                      <mml:apply>
                        <mml:csymbol cd="arith1">power</mml:csymbol>
                        <mml:ci>B</mml:ci>
                        <mml:cn type="integer">2</mml:cn>
                      </mml:apply>
                    </mml:apply>
                    <mml:apply>
                      <mml:csymbol cd="arith1">times</mml:csymbol>
                      <mml:ci>k_off</mml:ci>
                      <mml:ci>C</mml:ci>
                    </mml:apply>
                  </mml:apply>
                </mml:apply>
              </mml:math>
            </SymbolicFunctionTemplate>
            <ParameterValues>
              <ParameterValueMagnitude Symbol="cell">
                <SNumberRef Ref="number.binding.cell"/>
              </ParameterValueMagnitude>
              <ParameterValueMagnitude Symbol="k_on">
                <SNumberRef Ref="number.binding.k_on"/>
              </ParameterValueMagnitude>
              <ParameterValueMagnitude Symbol="k_off">
                <SNumberRef Ref="number.binding.k_off"/>
              </ParameterValueMagnitude>
            </ParameterValues>
          </SymbolicFunction>
        </LoadQuantity>
      </Load>
      <Load Id="formula.binding.loss">
        <LoadQuantity Symbol="loss">
          <SymbolicFunction>
            <SymbolicFunctionTemplate Symbol="loss">
              <UnitRef Ref="unnamed.mmol_per_s"/>
              <Arguments>
                <ArgumentWithUnit Symbol="C">
                  <UnitRef Ref="unnamed.mmol_per_L"/>
                </ArgumentWithUnit>
              </Arguments>
              <Parameters>
                <ParameterWithUnit Symbol="cell">
                  <UnitRef Ref="unnamed.litre"/>
                </ParameterWithUnit>
                <ParameterWithUnit Symbol="loss_k">
                  <UnitRef Ref="units.per_s"/>
                </ParameterWithUnit>
              </Parameters>
              <mml:math>
                <mml:apply>
                  <mml:csymbol cd="arith1">times</mml:csymbol>
                  <mml:ci>cell</mml:ci>
                  <mml:ci>loss_k</mml:ci>
                  <mml:ci>C</mml:ci>
                </mml:apply>
              </mml:math>
            </SymbolicFunctionTemplate>
            <ParameterValues>
              <ParameterValueMagnitude Symbol="cell">
                <SNumberRef Ref="number.binding.cell"/>
              </ParameterValueMagnitude>
              <ParameterValueMagnitude Symbol="loss_k">
                <SNumberRef Ref="number.binding.loss_k"/>
              </ParameterValueMagnitude>
            </ParameterValues>
          </SymbolicFunction>
        </LoadQuantity>
      </Load>
      <Load Id="value.binding.loss_k">
        <LoadQuantity Symbol="loss_k">
          <Quantity>
            <SNumber Id="number.binding.loss_k">0.01</SNumber>
            <UnitRef Ref="units.per_s"/>
          </Quantity>
        </LoadQuantity>
      </Load>
      <Load Id="unused.mmol">
        <LoadQuantity Symbol="mmol">
          <Quantity>
            <SNumber>1</SNumber>
            <Unit Id="units.mmol">
              <mml:math>
                <mml:apply>
                  <mml:csymbol cd="units_ops1">prefix</mml:csymbol>
                  <mml:csymbol cd="units_siprefix1">milli</mml:csymbol>
                  <mml:csymbol cd="SI_BaseUnits1">mole</mml:csymbol>
                </mml:apply>
              </mml:math>
            </Unit>
          </Quantity>
        </LoadQuantity>
      </Load>
      <!--mpfoconv:1 {"order":{"":["units:L2_per_mmol2_per_s","units:per_s","units:mmol_per_L","units:mmol","reactionnetwork:binding"]}}-->
    </Loads>
  </LoadDefinition>
</ExternalDefinition>
