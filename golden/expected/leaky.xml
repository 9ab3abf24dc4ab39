<?xml version="1.0" encoding="UTF-8"?>
<ExternalDefinition xmlns="http://www.mpfo.org/mpfo-0.7" xmlns:mml="http://www.w3.org/1998/Math/MathML" Id="definitions" MPFoVersion="0.7" ShortDescription="A leaky integrate-and-fire neuron">
  <LoadDefinition>
    <Loads>
      <!--mpfoconv:1 {"add":{"componenttype:leaky":{"ComponentType":["leaky"],"meta":{"Meta":[],"description":"Relaxes towards its drive, and resets at the threshold"},"items":[{"Member":["parameter"],"meta":{"Meta":[],"description":"Membrane time constant"},"name":"tau","dimension":"time"},{"Member":["parameter"],"meta":{"Meta":[],"description":"Potential that the input drives towards"},"name":"v_drive","dimension":"voltage"},{"Member":["parameter"],"meta":{"Meta":[],"description":"Potential after a spike"},"name":"v_reset","dimension":"voltage"},{"Member":["parameter"],"meta":{"Meta":[],"description":"Firing threshold"},"name":"v_threshold","dimension":"voltage"},{"Member":["exposure"],"name":"v","dimension":"voltage"},{"Member":["dynamics"],"items":[{"Member":["state"],"meta":{"Meta":[],"attributes":[["exposure","v"]]},"name":"v","dimension":"voltage"},{"Member":["rate"],"name":"v","value":{"$right":["component:neuron/v'"]}},{"Member":["on_start"],"items":[{"Member":["start"],"name":"v","value":{"Name":["v_reset"]}}]},{"Foreign":["<OnCondition test=\"v .gt. v_threshold\">
        <StateAssignment variable=\"v\" value=\"v_reset\"/>
      </OnCondition>"],"format":"lems"}]}]},"instance:neuron":{"Instance":["Component"],"name":"neuron","type":"leaky","settings":[{"Setting":["tau",{"$":["component:neuron_parameters/tau"],"unit":{"unit":"ms"}}]},{"Setting":["v_drive",{"$":["component:neuron_parameters/v_drive"],"unit":{"unit":"mV"}}]},{"Setting":["v_reset",{"$":["component:neuron_parameters/v_reset"],"starts":[["component:neuron/v","-0.07","0.001","0"]],"was":["-70","-70"],"unit":{"unit":"mV"}}]},{"Setting":["v_threshold",{"$":["component:neuron_parameters/v_threshold"],"unit":{"unit":"mV"}}]}]}},"drop":["component:neuron","component:neuron_parameters","component:environment"],"sum":"180e0aad"}-->
      <Load Id="value.neuron.v">
        <LoadQuantity Symbol="v">
          <Quantity>
            <SNumber>-0.07</SNumber>
            <Unit Id="unnamed.volt">
              <mml:math>
                <mml:csymbol cd="SI_NamedDerivedUnits1">volt</mml:csymbol>
              </mml:math>
            </Unit>
          </Quantity>
        </LoadQuantity>
      </Load>
      <Load Id="rate.neuron.v">
        <LoadQuantity Symbol="dv/dt">
          <SymbolicFunction>
            <SymbolicFunctionTemplate Symbol="dv/dt">
              <Unit Id="unnamed.V_per_s">
                <mml:math>
                  <mml:apply>
                    <mml:csymbol cd="arith1">divide</mml:csymbol>
                    <mml:csymbol cd="SI_NamedDerivedUnits1">volt</mml:csymbol>
                    <mml:csymbol cd="SI_BaseUnits1">second</mml:csymbol>
                  </mml:apply>
                </mml:math>
              </Unit>
              <Arguments>
                <ArgumentWithUnit Symbol="t" Id="rate.neuron.v.t.from.environment.t">
                  <Unit Id="unnamed.second">
                    <mml:math>
                      <mml:csymbol cd="SI_BaseUnits1">second</mml:csymbol>
                    </mml:math>
                  </Unit>
                </ArgumentWithUnit>
                <ArgumentWithUnit Symbol="v_drive" Id="rate.neuron.v.v_drive.from.neuron_parameters.v_drive">
                  <UnitRef Ref="unnamed.volt"/>
                </ArgumentWithUnit>
                <ArgumentWithUnit Symbol="v">
                  <UnitRef Ref="unnamed.volt"/>
                </ArgumentWithUnit>
                <ArgumentWithUnit Symbol="tau" Id="rate.neuron.v.tau.from.neuron_parameters.tau">
                  <UnitRef Ref="unnamed.second"/>
                </ArgumentWithUnit>
              </Arguments>
              <mml:math>
                <mml:apply>
                  <mml:csymbol cd="arith1">divide</mml:csymbol>
                  <mml:apply>
                    <mml:csymbol cd="arith1">minus</mml:csymbol>
                    <mml:ci>v_drive</mml:ci>
                    <mml:ci>v</mml:ci>
                  </mml:apply>
                  <mml:ci>tau</mml:ci>
                </mml:apply>
              </mml:math>
            </SymbolicFunctionTemplate>
          </SymbolicFunction>
        </LoadQuantity>
      </Load>
      <Load Id="value.neuron_parameters.tau">
        <LoadQuantity Symbol="tau">
          <Quantity Description="Membrane time constant">
            <SNumber Id="number.neuron_parameters.tau">20</SNumber>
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
      <Load Id="value.neuron_parameters.v_drive">
        <LoadQuantity Symbol="v_drive">
          <Quantity Description="Potential that the input drives towards">
            <SNumber Id="number.neuron_parameters.v_drive">-45</SNumber>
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
      <Load Id="value.neuron_parameters.v_reset">
        <LoadQuantity Symbol="v_reset">
          <Quantity Description="Potential after a spike">
            <SNumber Id="number.neuron_parameters.v_reset">-70</SNumber>
            <UnitRef Ref="units.mV"/>
          </Quantity>
        </LoadQuantity>
      </Load>
      <Load Id="value.neuron_parameters.v_threshold">
        <LoadQuantity Symbol="v_threshold">
          <Quantity Description="Firing threshold">
            <SNumber Id="number.neuron_parameters.v_threshold">-50</SNumber>
            <UnitRef Ref="units.mV"/>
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
      <!--mpfoconv:1 {"drop":["units:mV"],"add":{"units:mV":{"ScaledUnit":["mV","voltage"],"power":{"Number":["-3"]}}},"sum":"8164f2e7"}-->
      <!--mpfoconv:1 {"add":{"dimension:time":{"Dimension":["time"],"exponents":[["second",{"Number":["1"]}]]}}}-->
      <!--mpfoconv:1 {"add":{"dimension:voltage":{"Dimension":["voltage"],"exponents":[["kilogram",{"Number":["1"]}],["metre",{"Number":["2"]}],["second",{"Number":["-3"]}],["ampere",{"Number":["-1"]}]]}}}-->
      <!--mpfoconv:1 {"set":{"":{"name":""}},"sum":"c3f04c2a"}-->
      <!--mpfoconv:1 {"omit":["connection:environment:neuron","connection:neuron_parameters:neuron"],"order":{"":["dimension:time","dimension:voltage","units:ms","units:mV","componenttype:leaky","instance:neuron"]}}-->
    </Loads>
  </LoadDefinition>
</ExternalDefinition>
