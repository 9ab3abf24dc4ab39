<Lems>
  <Dimension name="time" t="1"/>
  <Unit symbol="ms" dimension="time" power="-3"/>
  <ComponentType name="decay">
    <Parameter name="tau" dimension="time"/>
    <Parameter name="x0" dimension="none"/>
    <Exposure name="x" dimension="none"/>
    <Dynamics>
      <StateVariable name="x" dimension="none" exposure="x"/>
      <TimeDerivative variable="x" value="(0.5 * x0 - x) / tau"/>
      <OnStart><StateAssignment variable="x" value="x0"/></OnStart>
    </Dynamics>
  </ComponentType>
  <decay id="c" tau="10ms" x0="2"/>
</Lems>
