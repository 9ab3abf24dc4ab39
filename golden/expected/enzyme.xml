<?xml version="1.0" encoding="UTF-8"?>
<ExternalDefinition xmlns="http://www.mpfo.org/mpfo-0.7" xmlns:mml="http://www.w3.org/1998/Math/MathML" Id="enzyme" MPFoVersion="0.7">
  <LoadDefinition>
    <Loads>
      <!--mpfoconv:1 {"add":{"reactionnetwork:enzyme":{"ReactionNetwork":["enzyme"],"meta":{"Meta":[],"id":"meta_enzyme","description":"An enzyme that is fed with substrate","foreign":[[0,"<notes>
      <p xmlns=\"http://www.w3.org/1999/xhtml\">Invertase splits sucrose at the rate of Michaelis and Menten. The numbers are made up.</p>
    </notes>"]]},"items":[{"FunctionDefinition":["saturation",["c","half"],{"Apply":["divide"],"arguments":[{"Name":["c"]},{"Apply":["plus"],"arguments":[{"Name":["half"]},{"Name":["c"]}]}]}]},{"Compartment":["flask"],"meta":{"Meta":[],"description":"Flask"},"size":{"$":["component:enzyme/flask"]}},{"Species":["S","flask"],"meta":{"Meta":[],"id":"meta_S","description":"Sucrose","foreign":[[0,"<annotation>
          <rdf:RDF xmlns:rdf=\"http://www.w3.org/1999/02/22-rdf-syntax-ns#\" xmlns:bqbiol=\"http://biomodels.net/biology-qualifiers/\">
            <rdf:Description rdf:about=\"#meta_S\">
              <bqbiol:is><rdf:Bag><rdf:li rdf:resource=\"http://identifiers.org/CHEBI:17992\"/></rdf:Bag></bqbiol:is>
            </rdf:Description>
          </rdf:RDF>
        </annotation>"]]},"concentration":{"$":["component:enzyme/S"]}},{"Species":["H","flask"],"meta":{"Meta":[],"description":"Hexose"},"amount":{"$":["component:enzyme/H"]}},{"Species":["E","flask"],"meta":{"Meta":[],"description":"Invertase"},"concentration":{"$":["component:enzyme/E"]},"boundary":true,"constant":true},{"Parameter":["k_cat"],"meta":{"Meta":[],"description":"Turnover number"},"value":{"$":["component:enzyme/k_cat"]},"unit":{"$unit":["component:enzyme/k_cat"],"was":{"unit":"per_minute"},"sum":"b9082e8e"}},{"Parameter":["K_m"],"meta":{"Meta":[],"description":"Michaelis constant"},"value":{"$":["component:enzyme/K_m"]},"unit":{"$unit":["component:enzyme/K_m"],"was":{"unit":"mM"},"sum":"f3f84da7"}},{"Parameter":["feed"],"meta":{"Meta":[],"description":"Concentration of the feed"},"value":{"$":["component:enzyme/feed=#2"]},"unit":{"$unit":["component:enzyme/feed"],"was":{"unit":"mM"},"sum":"f3f84da7"},"constant":false},{"Parameter":["D"],"meta":{"Meta":[],"description":"Dilution rate"},"value":{"$":["component:enzyme/D"]},"unit":{"$unit":["component:enzyme/D"],"was":{"unit":"per_minute"},"sum":"b9082e8e"}},{"NetworkReaction":["hydrolysis"],"meta":{"Meta":[],"description":"Hydrolysis of sucrose"},"reactants":[{"SpeciesReference":["S"]}],"products":[{"SpeciesReference":["H"],"stoichiometry":{"$":["component:enzyme/H'"]}}],"modifiers":[{"SpeciesReference":["E"]}],"law":{"Equation":[{"Apply":["eq"],"arguments":[{"Name":["hydrolysis"]},{"$right":["component:enzyme/hydrolysis="],"set":{"3":{"Apply":["apply"],"arguments":[{"Name":["saturation"]},{"Name":["S"]},{"Name":["K_m"]}]}}}]}]}},{"NetworkReaction":["inflow"],"meta":{"Meta":[],"description":"Inflow"},"products":[{"SpeciesReference":["S"]}],"law":{"Equation":[{"Apply":["eq"],"arguments":[{"Name":["inflow"]},{"$right":["component:enzyme/inflow="]}]}]}},{"NetworkReaction":["uptake"],"meta":{"Meta":[],"description":"Uptake of hexose"},"reactants":[{"SpeciesReference":["H"]}],"law":{"Equation":[{"Apply":["eq"],"arguments":[{"Name":["uptake"]},{"$right":["component:enzyme/uptake="],"set":{"1.name":"k"}}]}]},"parameters":[{"Parameter":["k"],"value":{"$":["component:enzyme/uptake_k"]},"unit":{"$unit":["component:enzyme/uptake_k"],"was":{"unit":"per_minute"},"sum":"b9082e8e"}}]},{"Event":[{"Apply":["geq"],"arguments":[{"Name":["time"]},{"$":["component:enzyme/feed=#1"],"unit":{"unit":"minute"}}]},[{"Assignment":["feed",{"$":["component:enzyme/feed="],"unit":{"unit":"mM"}}]}]],"meta":{"Meta":[],"description":"Start of the feed"},"name":"feeding"}],"time_unit":{"$unit":["component:enzyme/time"],"was":{"unit":"minute"},"sum":"0ea63bc6"},"substance_unit":{"unit":"mmol"},"extent_unit":{"unit":"mmol"},"volume_unit":{"$unit":["component:enzyme/flask"],"was":{"unit":"litre"},"sum":"b8170994"},"level":"3.1"}},"drop":["component:enzyme"],"sum":"94253aeb"}-->
      <Load Id="input.enzyme.time">
        <LoadQuantity Symbol="time">
          <SymbolicFunction>
            <SymbolicFunctionTemplate Symbol="time">
              <Unit Id="units.minute">
                <mml:math>
                  <mml:apply>
                    <mml:csymbol cd="arith1">times</mml:csymbol>
                    <mml:cn type="integer">60</mml:cn>
                    <mml:csymbol cd="SI_BaseUnits1">second</mml:csymbol>
                  </mml:apply>
                </mml:math>
              </Unit>
              <Arguments>
                <ArgumentWithUnit Symbol="time">
                  <UnitRef Ref="units.minute"/>
                </ArgumentWithUnit>
              </Arguments>
              <mml:math>
                <mml:ci>time</mml:ci>
              </mml:math>
            </SymbolicFunctionTemplate>
          </SymbolicFunction>
        </LoadQuantity>
      </Load>
      <Load Id="value.enzyme.flask">
        <LoadQuantity Symbol="flask">
          <Quantity Description="Flask">
            <SNumber Id="number.enzyme.flask">0.5</SNumber>
            <Unit Id="unnamed.litre">
              <mml:math>
                <mml:csymbol cd="SIUsed_OffSystemUnits1">litre</mml:csymbol>
              </mml:math>
            </Unit>
          </Quantity>
        </LoadQuantity>
      </Load>
      <Load Id="value.enzyme.S">
        <LoadQuantity Symbol="S">
          <Quantity Description="Sucrose">
            <SNumber>20</SNumber>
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
      <Load Id="rate.enzyme.S">
        <LoadQuantity Symbol="dS/dtime">
          <SymbolicFunction>
            <SymbolicFunctionTemplate Symbol="dS/dtime">
              <Unit Id="unnamed.mmol_per_L_per_minute">
                <mml:math>
                  <mml:apply>
                    <mml:csymbol cd="arith1">divide</mml:csymbol>
                    <mml:apply>
                      <mml:csymbol cd="arith1">times</mml:csymbol>
                      <mml:apply>
                        <mml:csymbol cd="nums1">rational</mml:csymbol>
                        <mml:cn type="integer">1</mml:cn>
                        <mml:cn type="integer">60</mml:cn>
                      </mml:apply>
                      <mml:apply>
                        <mml:csymbol cd="units_ops1">prefix</mml:csymbol>
                        <mml:csymbol cd="units_siprefix1">milli</mml:csymbol>
                        <mml:csymbol cd="SI_BaseUnits1">mole</mml:csymbol>
                      </mml:apply>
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
                  <UnitRef Ref="units.minute"/>
                </ArgumentWithUnit>
                <ArgumentWithUnit Symbol="inflow">
                  <Unit Id="unnamed.mmol_per_minute">
                    <mml:math>
                      <mml:apply>
                        <mml:csymbol cd="arith1">divide</mml:csymbol>
                        <mml:apply>
                          <mml:csymbol cd="arith1">times</mml:csymbol>
                          <mml:apply>
                            <mml:csymbol cd="nums1">rational</mml:csymbol>
                            <mml:cn type="integer">1</mml:cn>
                            <mml:cn type="integer">60</mml:cn>
                          </mml:apply>
                          <mml:apply>
                            <mml:csymbol cd="units_ops1">prefix</mml:csymbol>
                            <mml:csymbol cd="units_siprefix1">milli</mml:csymbol>
                            <mml:csymbol cd="SI_BaseUnits1">mole</mml:csymbol>
                          </mml:apply>
                        </mml:apply>
                        <mml:csymbol cd="SI_BaseUnits1">second</mml:csymbol>
                      </mml:apply>
                    </mml:math>
                  </Unit>
                </ArgumentWithUnit>
                <ArgumentWithUnit Symbol="hydrolysis">
                  <UnitRef Ref="unnamed.mmol_per_minute"/>
                </ArgumentWithUnit>
              </Arguments>
              <Parameters>
                <ParameterWithUnit Symbol="flask">
                  <UnitRef Ref="unnamed.litre"/>
                </ParameterWithUnit>
              </Parameters>
              <mml:math>
                <mml:apply>
                  <mml:csymbol cd="arith1">divide</mml:csymbol>
                  <mml:apply>
                    <mml:csymbol cd="arith1">minus</mml:csymbol>
                    <mml:ci>inflow</mml:ci>
                    <mml:ci>hydrolysis</mml:ci>
                  </mml:apply>
                  <mml:ci>flask</mml:ci>
                </mml:apply>
              </mml:math>
            </SymbolicFunctionTemplate>
            <ParameterValues>
              <ParameterValueMagnitude Symbol="flask">
                <SNumberRef Ref="number.enzyme.flask"/>
              </ParameterValueMagnitude>
            </ParameterValues>
          </SymbolicFunction>
        </LoadQuantity>
      </Load>
      <Load Id="value.enzyme.H">
        <LoadQuantity Symbol="H">
          <Quantity Description="Hexose">
            <SNumber>0</SNumber>
            <UnitRef Ref="unnamed.mmol_per_L"/>
          </Quantity>
        </LoadQuantity>
      </Load>
      <Load Id="rate.enzyme.H">
        <LoadQuantity Symbol="dH/dtime">
          <SymbolicFunction>
            <SymbolicFunctionTemplate Symbol="dH/dtime">
              <UnitRef Ref="unnamed.mmol_per_L_per_minute"/>
              <Arguments>
                <ArgumentWithUnit Symbol="time">
                  <UnitRef Ref="units.minute"/>
                </ArgumentWithUnit>
                <ArgumentWithUnit Symbol="hydrolysis">
                  <UnitRef Ref="unnamed.mmol_per_minute"/>
                </ArgumentWithUnit>
                <ArgumentWithUnit Symbol="uptake">
                  <UnitRef Ref="unnamed.mmol_per_minute"/>
                </ArgumentWithUnit>
              </Arguments>
              <Parameters>
                <ParameterWithUnit Symbol="flask">
                  <UnitRef Ref="unnamed.litre"/>
                </ParameterWithUnit>
              </Parameters>
              <mml:math>
                <mml:apply>
                  <mml:csymbol cd="arith1">divide</mml:csymbol>
                  <mml:apply>
                    <mml:csymbol cd="arith1">minus</mml:csymbol>
                    <mml:apply>
                      <mml:csymbol cd="arith1">times</mml:csymbol>
                      <mml:cn type="integer">2</mml:cn>
                      <mml:ci>hydrolysis</mml:ci>
                    </mml:apply>
                    <mml:ci>uptake</mml:ci>
                  </mml:apply>
                  <mml:ci>flask</mml:ci>
                </mml:apply>
              </mml:math>
            </SymbolicFunctionTemplate>
            <ParameterValues>
              <ParameterValueMagnitude Symbol="flask">
                <SNumberRef Ref="number.enzyme.flask"/>
              </ParameterValueMagnitude>
            </ParameterValues>
          </SymbolicFunction>
        </LoadQuantity>
      </Load>
      <Load Id="value.enzyme.E">
        <LoadQuantity Symbol="E">
          <Quantity Description="Invertase">
            <SNumber Id="number.enzyme.E">0.01</SNumber>
            <UnitRef Ref="unnamed.mmol_per_L"/>
          </Quantity>
        </LoadQuantity>
      </Load>
      <Load Id="value.enzyme.k_cat">
        <LoadQuantity Symbol="k_cat">
          <Quantity Description="Turnover number">
            <SNumber Id="number.enzyme.k_cat">400</SNumber>
            <Unit Id="units.per_minute">
              <mml:math>
                <mml:apply>
                  <mml:csymbol cd="arith1">times</mml:csymbol>
                  <mml:apply>
                    <mml:csymbol cd="nums1">rational</mml:csymbol>
                    <mml:cn type="integer">1</mml:cn>
                    <mml:cn type="integer">60</mml:cn>
                  </mml:apply>
                  <mml:apply>
                    <mml:csymbol cd="arith1">power</mml:csymbol>
                    <mml:csymbol cd="SI_BaseUnits1">second</mml:csymbol>
                    <mml:cn type="integer">-1</mml:cn>
                  </mml:apply>
                </mml:apply>
              </mml:math>
            </Unit>
          </Quantity>
        </LoadQuantity>
      </Load>
      <Load Id="value.enzyme.K_m">
        <LoadQuantity Symbol="K_m">
          <Quantity Description="Michaelis constant">
            <SNumber Id="number.enzyme.K_m">16.7</SNumber>
            <Unit Id="units.mM">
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
      <Load Id="formula.enzyme.feed">
        <LoadQuantity Symbol="feed">
          <SymbolicFunction Description="Concentration of the feed">
            <SymbolicFunctionTemplate Symbol="feed">
              <UnitRef Ref="units.mM"/>
              <Arguments>
                <ArgumentWithUnit Symbol="time">
                  <UnitRef Ref="units.minute"/>
                </ArgumentWithUnit>
              </Arguments>
              <mml:math>
                <mml:apply>
                  <mml:csymbol cd="piece1">piecewise</mml:csymbol>
                  <mml:apply>
                    <mml:csymbol cd="piece1">piece</mml:csymbol>
                    <mml:apply>
                      <mml:csymbol cd="arith1">times</mml:csymbol>
                      <mml:cn type="integer">50</mml:cn>
                      <mml:apply xref="units.mM">
                        <mml:csymbol cd="arith1">divide</mml:csymbol>
                        <mml:apply>
                          <mml:csymbol cd="units_ops1">prefix</mml:csymbol>
                          <mml:csymbol cd="units_siprefix1">milli</mml:csymbol>
                          <mml:csymbol cd="SI_BaseUnits1">mole</mml:csymbol>
                        </mml:apply>
                        <mml:csymbol cd="SIUsed_OffSystemUnits1">litre</mml:csymbol>
                      </mml:apply>
                    </mml:apply>
                    <mml:apply>
                      <mml:csymbol cd="relation1">geq</mml:csymbol>
                      <mml:ci>time</mml:ci>
                      <mml:apply>
                        <mml:csymbol cd="arith1">times</mml:csymbol>
                        <mml:cn type="integer">10</mml:cn>
                        <mml:apply xref="units.minute">
                          <mml:csymbol cd="arith1">times</mml:csymbol>
                          <mml:cn type="integer">60</mml:cn>
                          <mml:csymbol cd="SI_BaseUnits1">second</mml:csymbol>
                        </mml:apply>
                      </mml:apply>
                    </mml:apply>
                  </mml:apply>
                  <mml:apply>
                    <mml:csymbol cd="piece1">otherwise</mml:csymbol>
                    <mml:apply>
                      <mml:csymbol cd="arith1">times</mml:csymbol>
                      <mml:cn type="integer">0</mml:cn>
                      <mml:apply xref="units.mM">
                        <mml:csymbol cd="arith1">divide</mml:csymbol>
                        <mml:apply>
                          <mml:csymbol cd="units_ops1">prefix</mml:csymbol>
                          <mml:csymbol cd="units_siprefix1">milli</mml:csymbol>
                          <mml:csymbol cd="SI_BaseUnits1">mole</mml:csymbol>
                        </mml:apply>
                        <mml:csymbol cd="SIUsed_OffSystemUnits1">litre</mml:csymbol>
                      </mml:apply>
                    </mml:apply>
                  </mml:apply>
                </mml:apply>
              </mml:math>
            </SymbolicFunctionTemplate>
          </SymbolicFunction>
        </LoadQuantity>
      </Load>
      <Load Id="value.enzyme.D">
        <LoadQuantity Symbol="D">
          <Quantity Description="Dilution rate">
            <SNumber Id="number.enzyme.D">0.05</SNumber>
            <UnitRef Ref="units.per_minute"/>
          </Quantity>
        </LoadQuantity>
      </Load>
      <Load Id="formula.enzyme.hydrolysis">
        <LoadQuantity Symbol="hydrolysis">
          <SymbolicFunction Description="Hydrolysis of sucrose">
            <SymbolicFunctionTemplate Symbol="hydrolysis">
              <UnitRef Ref="unnamed.mmol_per_minute"/>
              <Arguments>
                <ArgumentWithUnit Symbol="S">
                  <UnitRef Ref="unnamed.mmol_per_L"/>
                </ArgumentWithUnit>
              </Arguments>
              <Parameters>
                <ParameterWithUnit Symbol="flask">
                  <UnitRef Ref="unnamed.litre"/>
                </ParameterWithUnit>
                <ParameterWithUnit Symbol="k_cat">
                  <UnitRef Ref="units.per_minute"/>
                </ParameterWithUnit>
                <ParameterWithUnit Symbol="E">
                  <UnitRef Ref="unnamed.mmol_per_L"/>
                </ParameterWithUnit>
                <ParameterWithUnit Symbol="K_m">
                  <UnitRef Ref="units.mM"/>
                </ParameterWithUnit>
              </Parameters>
              <mml:math>
                <mml:apply>
                  <mml:csymbol cd="arith1">times</mml:csymbol>
                  <mml:ci>flask</mml:ci>
                  <mml:ci>k_cat</mml:ci>
                  <mml:ci>E</mml:ci>
                  <mml:apply>
                    <mml:csymbol cd="arith1">divide</mml:csymbol>
                    <mml:ci>S</mml:ci>
                    <mml:apply>
                      <mml:csymbol cd="arith1">plus</mml:csymbol>
                      <mml:ci>K_m</mml:ci>
                      <mml:ci>S</mml:ci>
                    </mml:apply>
                  </mml:apply>
                </mml:apply>
              </mml:math>
            </SymbolicFunctionTemplate>
            <ParameterValues>
              <ParameterValueMagnitude Symbol="flask">
                <SNumberRef Ref="number.enzyme.flask"/>
              </ParameterValueMagnitude>
              <ParameterValueMagnitude Symbol="k_cat">
                <SNumberRef Ref="number.enzyme.k_cat"/>
              </ParameterValueMagnitude>
              <ParameterValueMagnitude Symbol="E">
                <SNumberRef Ref="number.enzyme.E"/>
              </ParameterValueMagnitude>
              <ParameterValueMagnitude Symbol="K_m">
                <SNumberRef Ref="number.enzyme.K_m"/>
              </ParameterValueMagnitude>
            </ParameterValues>
          </SymbolicFunction>
        </LoadQuantity>
      </Load>
      <Load Id="formula.enzyme.inflow">
        <LoadQuantity Symbol="inflow">
          <SymbolicFunction Description="Inflow">
            <SymbolicFunctionTemplate Symbol="inflow">
              <UnitRef Ref="unnamed.mmol_per_minute"/>
              <Arguments>
                <ArgumentWithUnit Symbol="feed">
                  <UnitRef Ref="units.mM"/>
                </ArgumentWithUnit>
              </Arguments>
              <Parameters>
                <ParameterWithUnit Symbol="flask">
                  <UnitRef Ref="unnamed.litre"/>
                </ParameterWithUnit>
                <ParameterWithUnit Symbol="D">
                  <UnitRef Ref="units.per_minute"/>
                </ParameterWithUnit>
              </Parameters>
              <mml:math>
                <mml:apply>
                  <mml:csymbol cd="arith1">times</mml:csymbol>
                  <mml:ci>flask</mml:ci>
                  <mml:ci>D</mml:ci>
                  <mml:ci>feed</mml:ci>
                </mml:apply>
              </mml:math>
            </SymbolicFunctionTemplate>
            <ParameterValues>
              <ParameterValueMagnitude Symbol="flask">
                <SNumberRef Ref="number.enzyme.flask"/>
              </ParameterValueMagnitude>
              <ParameterValueMagnitude Symbol="D">
                <SNumberRef Ref="number.enzyme.D"/>
              </ParameterValueMagnitude>
            </ParameterValues>
          </SymbolicFunction>
        </LoadQuantity>
      </Load>
      <Load Id="formula.enzyme.uptake">
        <LoadQuantity Symbol="uptake">
          <SymbolicFunction Description="Uptake of hexose">
            <SymbolicFunctionTemplate Symbol="uptake">
              <UnitRef Ref="unnamed.mmol_per_minute"/>
              <Arguments>
                <ArgumentWithUnit Symbol="H">
                  <UnitRef Ref="unnamed.mmol_per_L"/>
                </ArgumentWithUnit>
              </Arguments>
              <Parameters>
                <ParameterWithUnit Symbol="flask">
                  <UnitRef Ref="unnamed.litre"/>
                </ParameterWithUnit>
                <ParameterWithUnit Symbol="uptake_k">
                  <UnitRef Ref="units.per_minute"/>
                </ParameterWithUnit>
              </Parameters>
              <mml:math>
                <mml:apply>
                  <mml:csymbol cd="arith1">times</mml:csymbol>
                  <mml:ci>flask</mml:ci>
                  <mml:ci>uptake_k</mml:ci>
                  <mml:ci>H</mml:ci>
                </mml:apply>
              </mml:math>
            </SymbolicFunctionTemplate>
            <ParameterValues>
              <ParameterValueMagnitude Symbol="flask">
                <SNumberRef Ref="number.enzyme.flask"/>
              </ParameterValueMagnitude>
              <ParameterValueMagnitude Symbol="uptake_k">
                <SNumberRef Ref="number.enzyme.uptake_k"/>
              </ParameterValueMagnitude>
            </ParameterValues>
          </SymbolicFunction>
        </LoadQuantity>
      </Load>
      <Load Id="value.enzyme.uptake_k">
        <LoadQuantity Symbol="uptake_k">
          <Quantity>
            <SNumber Id="number.enzyme.uptake_k">0.1</SNumber>
            <UnitRef Ref="units.per_minute"/>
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
      <!--mpfoconv:1 {"set":{"units:per_minute":{"unit":{"Unit":[[{"Factor":[{"Unit":[[{"Factor":["second"],"multiplier":{"Number":["60"]}}]]}],"exponent":{"Number":["-1"]}}]]}}},"sum":"9c5d1eaf"}-->
      <!--mpfoconv:1 {"order":{"":["units:minute","units:per_minute","units:mmol","units:mM","reactionnetwork:enzyme"]}}-->
    </Loads>
  </LoadDefinition>
</ExternalDefinition>
