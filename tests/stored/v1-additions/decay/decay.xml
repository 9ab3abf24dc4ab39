<?xml version="1.0" encoding="UTF-8"?>
<ExternalDefinition xmlns="http://www.mpfo.org/mpfo-0.7" xmlns:mml="http://www.w3.org/1998/Math/MathML" Id="definitions" MPFoVersion="0.7">
  <LoadDefinition>
    <Loads>
      <!--mpfoconv:1 {"add":{"componenttype:decay":{"ComponentType":["decay"],"items":[{"Member":["parameter"],"name":"tau","dimension":"time"},{"Member":["parameter"],"name":"x0","dimension":"none"},{"Member":["exposure"],"name":"x","dimension":"none"},{"Member":["dynamics"],"items":[{"Member":["state"],"meta":{"Meta":[],"attributes":[["exposure","x"]]},"name":"x","dimension":"none"},{"Member":["rate"],"name":"x","value":{"$right":["component:c/x'"]}},{"Member":["on_start"],"items":[{"Member":["start"],"name":"x","value":{"Name":["x0"]}}]}]}]},"instance:c":{"Instance":["decay"],"name":"c","settings":[{"Setting":["tau",{"$":["component:c_parameters/tau"],"unit":{"unit":"ms"}}]},{"Setting":["x0",{"$":["component:c_parameters/x0"],"starts":[["component:c/x","2","1","0"]],"was":["2","2"]}]}]}},"drop":["component:c","component:c_parameters","component:environment"],"sum":"d6147276"}-->
      <Load Id="value.c.x">
        <LoadQuantity Symbol="x">
          <Quantity>
            <SNumber>2</SNumber>
            <Unit Id="unnamed.dimensionless">
              <mml:math>
                <mml:csymbol cd="SI_BaseUnits1">one</mml:csymbol>
              </mml:math>
            </Unit>
          </Quantity>
        </LoadQuantity>
      </Load>
      <Load Id="rate.c.x">
        <LoadQuantity Symbol="dx/dt">
          <SymbolicFunction>
            <SymbolicFunctionTemplate Symbol="dx/dt">
              <Unit Id="unnamed.dimensionless_per_s">
                <mml:math>
                  <mml:apply>
                    <mml:csymbol cd="arith1">divide</mml:csymbol>
                    <mml:csymbol cd="SI_BaseUnits1">one</mml:csymbol>
                    <mml:csymbol cd="SI_BaseUnits1">second</mml:csymbol>
                  </mml:apply>
                </mml:math>
              </Unit>
              <Arguments>
                <ArgumentWithUnit Symbol="t" Id="rate.c.x.t.from.environment.t">
                  <Unit Id="unnamed.second">
                    <mml:math>
                      <mml:csymbol cd="SI_BaseUnits1">second</mml:csymbol>
                    </mml:math>
                  </Unit>
                </ArgumentWithUnit>
                <ArgumentWithUnit Symbol="x">
                  <UnitRef Ref="unnamed.dimensionless"/>
                </ArgumentWithUnit>
                <ArgumentWithUnit Symbol="tau" Id="rate.c.x.tau.from.c_parameters.tau">
                  <UnitRef Ref="unnamed.second"/>
                </ArgumentWithUnit>
              </Arguments>
              <Parameters>
                <ParameterWithUnit Symbol="x0">
                  <UnitRef Ref="unnamed.dimensionless"/>
                </ParameterWithUnit>
              </Parameters>
              <mml:math>
                <mml:apply>
                  <mml:csymbol cd="arith1">divide</mml:csymbol>
                  <mml:apply>
                    <mml:csymbol cd="arith1">minus</mml:csymbol>
                    <mml:apply>
                      <mml:csymbol cd="arith1">times</mml:csymbol>
                      <mml:cn type="real">0.5</mml:cn>
                      <mml:ci>x0</mml:ci>
                    </mml:apply>
                    <mml:ci>x</mml:ci>
                  </mml:apply>
                  <mml:ci>tau</mml:ci>
                </mml:apply>
              </mml:math>
            </SymbolicFunctionTemplate>
            <ParameterValues>
              <ParameterValueMagnitude Symbol="x0">
                <SNumberRef Ref="number.c_parameters.x0"/>
              </ParameterValueMagnitude>
            </ParameterValues>
          </SymbolicFunction>
        </LoadQuantity>
      </Load>
      <Load Id="value.c_parameters.tau">
        <LoadQuantity Symbol="tau">
          <Quantity>
            <SNumber Id="number.c_parameters.tau">10</SNumber>
            <Unit Id="units.ms">
              <mml:math>
                <mml:apply>
                  <mml:csymbol cd="units_ops1">prefix</mml:csymbol>
                  <mml:csymbol cd="units_siprefix1">milli</mml:csymbol>
                  <mml:csymbol cd="SI_BaseUnits1">second</mml:csymbol>
                </mml:apply>
              </mml:math>
            </Unit>
          </Quantity>
        </LoadQuantity>
      </Load>
      <Load Id="value.c_parameters.x0">
        <LoadQuantity Symbol="x0">
          <Quantity>
            <SNumber Id="number.c_parameters.x0">2</SNumber>
            <UnitRef Ref="unnamed.dimensionless"/>
          </Quantity>
        </LoadQuantity>
      </Load>
      <Load Id="input.environment.t">
        <LoadQuantity Symbol="t">
          <SymbolicFunction>
            <SymbolicFunctionTemplate Symbol="t">
              <UnitRef Ref="unnamed.second"/>
              <Arguments>
                <ArgumentWithUnit Symbol="t">
                  <UnitRef Ref="unnamed.second"/>
                </ArgumentWithUnit>
              </Arguments>
              <mml:math>
                <mml:ci>t</mml:ci>
              </mml:math>
            </SymbolicFunctionTemplate>
          </SymbolicFunction>
        </LoadQuantity>
      </Load>
      <!--mpfoconv:1 {"drop":["units:ms"],"add":{"units:ms":{"ScaledUnit":["ms","time"],"power":{"Number":["-3"]}}},"sum":"8c5e07d9"}-->
      <!--mpfoconv:1 {"add":{"dimension:time":{"Dimension":["time"],"exponents":[["second",{"Number":["1"]}]]}}}-->
      <!--mpfoconv:1 {"set":{"":{"name":""}},"sum":"c3f04c2a"}-->
      <!--mpfoconv:1 {"omit":["connection:environment:c","connection:c_parameters:c"],"order":{"":["dimension:time","units:ms","componenttype:decay","instance:c"]}}-->
    </Loads>
  </LoadDefinition>
</ExternalDefinition>
