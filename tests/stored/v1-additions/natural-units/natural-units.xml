<?xml version="1.0" encoding="UTF-8"?>
<ExternalDefinition xmlns="http://www.mpfo.org/mpfo-0.7" xmlns:mml="http://www.w3.org/1998/Math/MathML" Id="eop_ecu" MPFoVersion="0.7" ShortDescription="Mission profile of an electric oil pump ECU, gearbox mounted">
  <LoadDefinition>
    <Loads>
      <Load Id="life">
        <LoadQuantity Symbol="life">
          <Quantity Description="Service life">
            <SNumber>15</SNumber>
            <Unit Label="a">
              <mml:math>
                <mml:csymbol cd="units_time1">calendar_year</mml:csymbol>
              </mml:math>
            </Unit>
          </Quantity>
        </LoadQuantity>
      </Load>
      <Load Id="t_op">
        <LoadQuantity Symbol="t_op">
          <Quantity Description="Operating hours">
            <SNumber>8000</SNumber>
            <Unit>
              <mml:math>
                <mml:csymbol cd="SIUsed_OffSystemUnits1">hour</mml:csymbol>
              </mml:math>
            </Unit>
          </Quantity>
        </LoadQuantity>
      </Load>
      <Load Id="mileage">
        <LoadQuantity Symbol="mileage">
          <Quantity Description="Mileage">
            <SNumber>300000</SNumber>
            <Unit>
              <mml:math>
                <mml:apply>
                  <mml:csymbol cd="units_ops1">prefix</mml:csymbol>
                  <mml:csymbol cd="units_siprefix1">kilo</mml:csymbol>
                  <mml:csymbol cd="SI_BaseUnits1">metre</mml:csymbol>
                </mml:apply>
              </mml:math>
            </Unit>
          </Quantity>
        </LoadQuantity>
      </Load>
      <Load Id="N_ign">
        <LoadQuantity Symbol="N_ign">
          <Quantity Description="Ignition cycles">
            <SNumber>54750</SNumber>
            <Unit Label="cycles">
              <mml:math>
                <mml:csymbol cd="SI_BaseUnits1">one</mml:csymbol>
              </mml:math>
            </Unit>
          </Quantity>
        </LoadQuantity>
      </Load>
      <Load Id="T_amb">
        <LoadQuantity Symbol="T_amb">
          <QuantityInterval Description="Ambient temperature">
            <LowerBound BoundType="closed">
              <Quantity>
                <SNumber>-40</SNumber>
                <Unit Label="°C">
                  <mml:math>
                    <mml:csymbol cd="SI_NamedDerivedUnits1">degree-Celsius</mml:csymbol>
                  </mml:math>
                </Unit>
              </Quantity>
            </LowerBound>
            <UpperBound BoundType="closed">
              <Quantity>
                <SNumber>140</SNumber>
                <Unit Label="°C">
                  <mml:math>
                    <mml:csymbol cd="SI_NamedDerivedUnits1">degree-Celsius</mml:csymbol>
                  </mml:math>
                </Unit>
              </Quantity>
            </UpperBound>
          </QuantityInterval>
        </LoadQuantity>
      </Load>
      <Load Id="dT">
        <LoadQuantity Symbol="dT">
          <Quantity Description="Mean temperature swing per trip">
            <SNumber>70</SNumber>
            <Unit Label="°C">
              <mml:math>
                <mml:csymbol cd="SI_NamedDerivedUnits1">degree-Celsius</mml:csymbol>
              </mml:math>
            </Unit>
          </Quantity>
        </LoadQuantity>
      </Load>
      <Load Id="T_grad">
        <LoadQuantity Symbol="T_grad">
          <Quantity Description="Temperature gradient">
            <SNumber>4</SNumber>
            <Unit>
              <mml:math>
                <mml:apply>
                  <mml:csymbol cd="arith1">divide</mml:csymbol>
                  <mml:csymbol cd="SI_BaseUnits1">kelvin</mml:csymbol>
                  <mml:csymbol cd="SIUsed_OffSystemUnits1">minute</mml:csymbol>
                </mml:apply>
              </mml:math>
            </Unit>
          </Quantity>
        </LoadQuantity>
      </Load>
      <Load Id="RH">
        <LoadQuantity Symbol="RH">
          <Quantity Description="Mean humidity while parked">
            <SNumber>65</SNumber>
            <Unit Label="%RH">
              <mml:math>
                <mml:apply>
                  <mml:csymbol cd="arith1">times</mml:csymbol>
                  <mml:cn type="real">0.01</mml:cn>
                  <mml:csymbol cd="SI_BaseUnits1">one</mml:csymbol>
                </mml:apply>
              </mml:math>
            </Unit>
          </Quantity>
        </LoadQuantity>
      </Load>
      <Load Id="RH_test">
        <LoadQuantity Symbol="RH_test">
          <TolerancedQuantity Description="Damp heat humidity">
            <SNumber>93</SNumber>
            <Tolerance>
              <LowerBound BoundType="relative">
                <SNumber>0.03</SNumber>
              </LowerBound>
              <UpperBound BoundType="relative">
                <SNumber>0.03</SNumber>
              </UpperBound>
            </Tolerance>
            <Unit>
              <mml:math>
                <mml:apply>
                  <mml:csymbol cd="arith1">times</mml:csymbol>
                  <mml:cn type="real">0.01</mml:cn>
                  <mml:csymbol cd="SI_BaseUnits1">one</mml:csymbol>
                </mml:apply>
              </mml:math>
            </Unit>
          </TolerancedQuantity>
        </LoadQuantity>
      </Load>
      <Load Id="n_max">
        <LoadQuantity Symbol="n_max">
          <Quantity Description="Maximum speed">
            <SNumber>6000</SNumber>
            <Unit Label="rpm">
              <mml:math>
                <mml:apply>
                  <mml:csymbol cd="arith1">power</mml:csymbol>
                  <mml:csymbol cd="SIUsed_OffSystemUnits1">minute</mml:csymbol>
                  <mml:cn type="integer">-1</mml:cn>
                </mml:apply>
              </mml:math>
            </Unit>
          </Quantity>
        </LoadQuantity>
      </Load>
      <Load Id="M_max">
        <LoadQuantity Symbol="M_max">
          <Quantity Description="Maximum torque">
            <SNumber>2.5</SNumber>
            <Unit Label="Nm">
              <mml:math>
                <mml:apply>
                  <mml:csymbol cd="arith1">times</mml:csymbol>
                  <mml:csymbol cd="SI_NamedDerivedUnits1">newton</mml:csymbol>
                  <mml:csymbol cd="SI_BaseUnits1">metre</mml:csymbol>
                </mml:apply>
              </mml:math>
            </Unit>
          </Quantity>
        </LoadQuantity>
      </Load>
      <Load Id="p_oil">
        <LoadQuantity Symbol="p_oil">
          <QuantityInterval Description="Oil pressure">
            <LowerBound BoundType="closed">
              <Quantity>
                <SNumber>0.5</SNumber>
                <Unit>
                  <mml:math>
                    <mml:csymbol cd="units_imperial1">bar</mml:csymbol>
                  </mml:math>
                </Unit>
              </Quantity>
            </LowerBound>
            <UpperBound BoundType="closed">
              <Quantity>
                <SNumber>12</SNumber>
                <Unit>
                  <mml:math>
                    <mml:csymbol cd="units_imperial1">bar</mml:csymbol>
                  </mml:math>
                </Unit>
              </Quantity>
            </UpperBound>
          </QuantityInterval>
        </LoadQuantity>
      </Load>
      <Load Id="p_burst">
        <LoadQuantity Symbol="p_burst">
          <Quantity Description="Burst pressure">
            <SNumber>435</SNumber>
            <Unit Label="psi">
              <mml:math>
                <mml:apply>
                  <mml:csymbol cd="arith1">divide</mml:csymbol>
                  <mml:apply>
                    <mml:csymbol cd="arith1">times</mml:csymbol>
                    <mml:cn type="integer">144</mml:cn>
                    <mml:csymbol cd="units_imperial1">pound_force</mml:csymbol>
                  </mml:apply>
                  <mml:apply>
                    <mml:csymbol cd="arith1">power</mml:csymbol>
                    <mml:csymbol cd="units_imperial1">foot</mml:csymbol>
                    <mml:cn type="integer">2</mml:cn>
                  </mml:apply>
                </mml:apply>
              </mml:math>
            </Unit>
          </Quantity>
        </LoadQuantity>
      </Load>
      <Load Id="L_p">
        <LoadQuantity Symbol="L_p">
          <Quantity Description="Noise at 1 m">
            <SNumber>55</SNumber>
            <Unit Label="dB(A)">
              <mml:math>
                <mml:csymbol cd="mpfoconv_scales">dBA</mml:csymbol>
              </mml:math>
            </Unit>
          </Quantity>
        </LoadQuantity>
      </Load>
      <Load Id="ppm_0km">
        <LoadQuantity Symbol="ppm_0km">
          <Quantity Description="0 km failure rate">
            <SNumber>10</SNumber>
            <Unit>
              <mml:math>
                <mml:apply>
                  <mml:csymbol cd="arith1">times</mml:csymbol>
                  <mml:cn type="double">1e-6</mml:cn>
                  <mml:csymbol cd="SI_BaseUnits1">one</mml:csymbol>
                </mml:apply>
              </mml:math>
            </Unit>
          </Quantity>
        </LoadQuantity>
      </Load>
      <Load Id="lambda">
        <LoadQuantity Symbol="lambda">
          <Quantity Description="Failure rate">
            <SNumber>50</SNumber>
            <Unit Label="FIT">
              <mml:math>
                <mml:apply>
                  <mml:csymbol cd="arith1">times</mml:csymbol>
                  <mml:cn type="double">1e-9</mml:cn>
                  <mml:apply>
                    <mml:csymbol cd="arith1">power</mml:csymbol>
                    <mml:csymbol cd="SIUsed_OffSystemUnits1">hour</mml:csymbol>
                    <mml:cn type="integer">-1</mml:cn>
                  </mml:apply>
                </mml:apply>
              </mml:math>
            </Unit>
          </Quantity>
        </LoadQuantity>
      </Load>
      <Load Id="Q_batt">
        <LoadQuantity Symbol="Q_batt">
          <Quantity Description="Battery capacity">
            <SNumber>70</SNumber>
            <Unit Label="Ah">
              <mml:math>
                <mml:apply>
                  <mml:csymbol cd="arith1">times</mml:csymbol>
                  <mml:csymbol cd="SI_BaseUnits1">ampere</mml:csymbol>
                  <mml:csymbol cd="SIUsed_OffSystemUnits1">hour</mml:csymbol>
                </mml:apply>
              </mml:math>
            </Unit>
          </Quantity>
        </LoadQuantity>
      </Load>
      <Load Id="E_life">
        <LoadQuantity Symbol="E_life">
          <Quantity Description="Energy throughput">
            <SNumber>960</SNumber>
            <Unit Label="kWh">
              <mml:math>
                <mml:apply>
                  <mml:csymbol cd="arith1">times</mml:csymbol>
                  <mml:apply>
                    <mml:csymbol cd="units_ops1">prefix</mml:csymbol>
                    <mml:csymbol cd="units_siprefix1">kilo</mml:csymbol>
                    <mml:csymbol cd="SI_NamedDerivedUnits1">watt</mml:csymbol>
                  </mml:apply>
                  <mml:csymbol cd="SIUsed_OffSystemUnits1">hour</mml:csymbol>
                </mml:apply>
              </mml:math>
            </Unit>
          </Quantity>
        </LoadQuantity>
      </Load>
      <Load Id="a_shock">
        <LoadQuantity Symbol="a_shock">
          <Quantity Description="Mechanical shock, half sine 6 ms">
            <SNumber>50</SNumber>
            <Unit>
              <mml:math>
                <mml:csymbol cd="SI_NamedDerivedUnits1">gram</mml:csymbol>
              </mml:math>
            </Unit>
          </Quantity>
        </LoadQuantity>
      </Load>
      <Load Id="U_B">
        <LoadQuantity Symbol="U_B">
          <TolerancedQuantity Description="Supply voltage">
            <SNumber>13.5</SNumber>
            <Tolerance>
              <LowerBound BoundType="absolute">
                <SNumber>0.2</SNumber>
              </LowerBound>
              <UpperBound BoundType="absolute">
                <SNumber>0.2</SNumber>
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
      <Load Id="I_q">
        <LoadQuantity Symbol="I_q">
          <QuantityInterval Description="Quiescent current">
            <LowerBound BoundType="closed">
              <Quantity>
                <SNumber>0</SNumber>
                <Unit Label="µA">
                  <mml:math>
                    <mml:apply>
                      <mml:csymbol cd="units_ops1">prefix</mml:csymbol>
                      <mml:csymbol cd="units_siprefix1">micro</mml:csymbol>
                      <mml:csymbol cd="SI_BaseUnits1">ampere</mml:csymbol>
                    </mml:apply>
                  </mml:math>
                </Unit>
              </Quantity>
            </LowerBound>
            <UpperBound BoundType="closed">
              <Quantity>
                <SNumber>100</SNumber>
                <Unit Label="µA">
                  <mml:math>
                    <mml:apply>
                      <mml:csymbol cd="units_ops1">prefix</mml:csymbol>
                      <mml:csymbol cd="units_siprefix1">micro</mml:csymbol>
                      <mml:csymbol cd="SI_BaseUnits1">ampere</mml:csymbol>
                    </mml:apply>
                  </mml:math>
                </Unit>
              </Quantity>
            </UpperBound>
          </QuantityInterval>
        </LoadQuantity>
      </Load>
      <Load Id="R_th">
        <LoadQuantity Symbol="R_th">
          <Quantity Description="Thermal resistance">
            <SNumber>15</SNumber>
            <Unit Label="°C/W">
              <mml:math>
                <mml:apply>
                  <mml:csymbol cd="arith1">divide</mml:csymbol>
                  <mml:csymbol cd="SI_NamedDerivedUnits1">degree-Celsius</mml:csymbol>
                  <mml:csymbol cd="SI_NamedDerivedUnits1">watt</mml:csymbol>
                </mml:apply>
              </mml:math>
            </Unit>
          </Quantity>
        </LoadQuantity>
      </Load>
      <Load Id="temperature">
        <LoadQuantity Symbol="temperature">
          <TableFunction Symbol="share" Description="Temperature spectrum">
            <Value>
              <Unit>
                <mml:math>
                  <mml:apply>
                    <mml:csymbol cd="arith1">times</mml:csymbol>
                    <mml:cn type="real">0.01</mml:cn>
                    <mml:csymbol cd="SI_BaseUnits1">one</mml:csymbol>
                  </mml:apply>
                </mml:math>
              </Unit>
              <NumberVector>
                <SNumber>6</SNumber>
                <SNumber>20</SNumber>
                <SNumber>65</SNumber>
                <SNumber>8</SNumber>
                <SNumber>1</SNumber>
              </NumberVector>
            </Value>
            <Arguments>
              <Argument Symbol="T">
                <Unit Label="°C">
                  <mml:math>
                    <mml:csymbol cd="SI_NamedDerivedUnits1">degree-Celsius</mml:csymbol>
                  </mml:math>
                </Unit>
                <NumberVector>
                  <SNumber>-40</SNumber>
                  <SNumber>23</SNumber>
                  <SNumber>85</SNumber>
                  <SNumber>135</SNumber>
                  <SNumber>140</SNumber>
                </NumberVector>
              </Argument>
            </Arguments>
          </TableFunction>
        </LoadQuantity>
      </Load>
      <Load Id="histogram">
        <LoadQuantity Symbol="histogram">
          <TableFunction Symbol="t" Description="Hours in each junction temperature class">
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
                <SNumber>79</SNumber>
                <SNumber>1</SNumber>
              </NumberVector>
            </Value>
            <Arguments>
              <Argument Symbol="T_j">
                <Unit Label="°C">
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
                      <SNumber>60</SNumber>
                    </UpperBound>
                  </NumberInterval>
                  <NumberInterval>
                    <LowerBound BoundType="closed">
                      <SNumber>60</SNumber>
                    </LowerBound>
                    <UpperBound BoundType="open">
                      <SNumber>110</SNumber>
                    </UpperBound>
                  </NumberInterval>
                  <NumberInterval>
                    <LowerBound BoundType="closed">
                      <SNumber>110</SNumber>
                    </LowerBound>
                    <UpperBound BoundType="open">
                      <SNumber>140</SNumber>
                    </UpperBound>
                  </NumberInterval>
                  <NumberInterval>
                    <LowerBound BoundType="closed">
                      <SNumber>140</SNumber>
                    </LowerBound>
                    <UpperBound BoundType="open">
                      <SNumber>150</SNumber>
                    </UpperBound>
                  </NumberInterval>
                  <NumberInterval>
                    <LowerBound BoundType="closed">
                      <SNumber>150</SNumber>
                    </LowerBound>
                    <UpperBound BoundType="closed">
                      <SNumber>175</SNumber>
                    </UpperBound>
                  </NumberInterval>
                </NumberIntervalVector>
              </Argument>
            </Arguments>
          </TableFunction>
        </LoadQuantity>
      </Load>
      <Load Id="psd">
        <LoadQuantity Symbol="psd">
          <TableFunction Symbol="PSD" Description="Random vibration, body mounted">
            <Value>
              <Unit Label="(m/s²)²/Hz">
                <mml:math>
                  <mml:apply>
                    <mml:csymbol cd="arith1">divide</mml:csymbol>
                    <mml:apply>
                      <mml:csymbol cd="arith1">power</mml:csymbol>
                      <mml:apply>
                        <mml:csymbol cd="arith1">divide</mml:csymbol>
                        <mml:csymbol cd="SI_BaseUnits1">metre</mml:csymbol>
                        <mml:apply>
                          <mml:csymbol cd="arith1">power</mml:csymbol>
                          <mml:csymbol cd="SI_BaseUnits1">second</mml:csymbol>
                          <mml:cn type="integer">2</mml:cn>
                        </mml:apply>
                      </mml:apply>
                      <mml:cn type="integer">2</mml:cn>
                    </mml:apply>
                    <mml:csymbol cd="SI_NamedDerivedUnits1">hertz</mml:csymbol>
                  </mml:apply>
                </mml:math>
              </Unit>
              <NumberVector>
                <SNumber>20</SNumber>
                <SNumber>6.5</SNumber>
                <SNumber>0.25</SNumber>
                <SNumber>0.25</SNumber>
                <SNumber>0.14</SNumber>
              </NumberVector>
            </Value>
            <Arguments>
              <Argument Symbol="f">
                <Unit>
                  <mml:math>
                    <mml:csymbol cd="SI_NamedDerivedUnits1">hertz</mml:csymbol>
                  </mml:math>
                </Unit>
                <NumberVector>
                  <SNumber>10</SNumber>
                  <SNumber>55</SNumber>
                  <SNumber>180</SNumber>
                  <SNumber>300</SNumber>
                  <SNumber>1000</SNumber>
                </NumberVector>
              </Argument>
            </Arguments>
          </TableFunction>
        </LoadQuantity>
      </Load>
      <Load Id="psd_g">
        <LoadQuantity Symbol="psd_g">
          <TableFunction Symbol="PSD" Description="Random vibration, US customer">
            <Value>
              <Unit>
                <mml:math>
                  <mml:apply>
                    <mml:csymbol cd="arith1">divide</mml:csymbol>
                    <mml:apply>
                      <mml:csymbol cd="arith1">power</mml:csymbol>
                      <mml:csymbol cd="SI_NamedDerivedUnits1">gram</mml:csymbol>
                      <mml:cn type="integer">2</mml:cn>
                    </mml:apply>
                    <mml:csymbol cd="SI_NamedDerivedUnits1">hertz</mml:csymbol>
                  </mml:apply>
                </mml:math>
              </Unit>
              <NumberVector>
                <SNumber>0.208</SNumber>
                <SNumber>0.0677</SNumber>
                <SNumber>0.0026</SNumber>
                <SNumber>0.0026</SNumber>
                <SNumber>0.00146</SNumber>
              </NumberVector>
            </Value>
            <Arguments>
              <Argument Symbol="f">
                <Unit>
                  <mml:math>
                    <mml:csymbol cd="SI_NamedDerivedUnits1">hertz</mml:csymbol>
                  </mml:math>
                </Unit>
                <NumberVector>
                  <SNumber>10</SNumber>
                  <SNumber>55</SNumber>
                  <SNumber>180</SNumber>
                  <SNumber>300</SNumber>
                  <SNumber>1000</SNumber>
                </NumberVector>
              </Argument>
            </Arguments>
          </TableFunction>
        </LoadQuantity>
      </Load>
      <Load Id="duty">
        <LoadQuantity Symbol="duty">
          <TableFunction Symbol="t" Description="Hours by speed and torque">
            <Value>
              <Unit>
                <mml:math>
                  <mml:csymbol cd="SIUsed_OffSystemUnits1">hour</mml:csymbol>
                </mml:math>
              </Unit>
              <NumberVector>
                <SNumber>2000</SNumber>
                <SNumber>1000</SNumber>
                <SNumber>3000</SNumber>
                <SNumber>1200</SNumber>
                <SNumber>600</SNumber>
                <SNumber>200</SNumber>
              </NumberVector>
            </Value>
            <Arguments>
              <Argument Symbol="n">
                <Unit Label="rpm">
                  <mml:math>
                    <mml:apply>
                      <mml:csymbol cd="arith1">power</mml:csymbol>
                      <mml:csymbol cd="SIUsed_OffSystemUnits1">minute</mml:csymbol>
                      <mml:cn type="integer">-1</mml:cn>
                    </mml:apply>
                  </mml:math>
                </Unit>
                <NumberIntervalVector>
                  <NumberInterval>
                    <LowerBound BoundType="closed">
                      <SNumber>0</SNumber>
                    </LowerBound>
                    <UpperBound BoundType="open">
                      <SNumber>2000</SNumber>
                    </UpperBound>
                  </NumberInterval>
                  <NumberInterval>
                    <LowerBound BoundType="closed">
                      <SNumber>0</SNumber>
                    </LowerBound>
                    <UpperBound BoundType="open">
                      <SNumber>2000</SNumber>
                    </UpperBound>
                  </NumberInterval>
                  <NumberInterval>
                    <LowerBound BoundType="closed">
                      <SNumber>2000</SNumber>
                    </LowerBound>
                    <UpperBound BoundType="open">
                      <SNumber>4000</SNumber>
                    </UpperBound>
                  </NumberInterval>
                  <NumberInterval>
                    <LowerBound BoundType="closed">
                      <SNumber>2000</SNumber>
                    </LowerBound>
                    <UpperBound BoundType="open">
                      <SNumber>4000</SNumber>
                    </UpperBound>
                  </NumberInterval>
                  <NumberInterval>
                    <LowerBound BoundType="closed">
                      <SNumber>4000</SNumber>
                    </LowerBound>
                    <UpperBound BoundType="closed">
                      <SNumber>6000</SNumber>
                    </UpperBound>
                  </NumberInterval>
                  <NumberInterval>
                    <LowerBound BoundType="closed">
                      <SNumber>4000</SNumber>
                    </LowerBound>
                    <UpperBound BoundType="closed">
                      <SNumber>6000</SNumber>
                    </UpperBound>
                  </NumberInterval>
                </NumberIntervalVector>
              </Argument>
              <Argument Symbol="M">
                <Unit Label="Nm">
                  <mml:math>
                    <mml:apply>
                      <mml:csymbol cd="arith1">times</mml:csymbol>
                      <mml:csymbol cd="SI_NamedDerivedUnits1">newton</mml:csymbol>
                      <mml:csymbol cd="SI_BaseUnits1">metre</mml:csymbol>
                    </mml:apply>
                  </mml:math>
                </Unit>
                <NumberIntervalVector>
                  <NumberInterval>
                    <LowerBound BoundType="closed">
                      <SNumber>0</SNumber>
                    </LowerBound>
                    <UpperBound BoundType="open">
                      <SNumber>1</SNumber>
                    </UpperBound>
                  </NumberInterval>
                  <NumberInterval>
                    <LowerBound BoundType="closed">
                      <SNumber>1</SNumber>
                    </LowerBound>
                    <UpperBound BoundType="closed">
                      <SNumber>2.5</SNumber>
                    </UpperBound>
                  </NumberInterval>
                  <NumberInterval>
                    <LowerBound BoundType="closed">
                      <SNumber>0</SNumber>
                    </LowerBound>
                    <UpperBound BoundType="open">
                      <SNumber>1</SNumber>
                    </UpperBound>
                  </NumberInterval>
                  <NumberInterval>
                    <LowerBound BoundType="closed">
                      <SNumber>1</SNumber>
                    </LowerBound>
                    <UpperBound BoundType="closed">
                      <SNumber>2.5</SNumber>
                    </UpperBound>
                  </NumberInterval>
                  <NumberInterval>
                    <LowerBound BoundType="closed">
                      <SNumber>0</SNumber>
                    </LowerBound>
                    <UpperBound BoundType="open">
                      <SNumber>1</SNumber>
                    </UpperBound>
                  </NumberInterval>
                  <NumberInterval>
                    <LowerBound BoundType="closed">
                      <SNumber>1</SNumber>
                    </LowerBound>
                    <UpperBound BoundType="closed">
                      <SNumber>2.5</SNumber>
                    </UpperBound>
                  </NumberInterval>
                </NumberIntervalVector>
              </Argument>
            </Arguments>
          </TableFunction>
        </LoadQuantity>
      </Load>
      <Load Id="crank">
        <LoadQuantity Symbol="crank">
          <TableFunction Symbol="U" Description="Cold start, as break points">
            <Value>
              <Unit>
                <mml:math>
                  <mml:csymbol cd="SI_NamedDerivedUnits1">volt</mml:csymbol>
                </mml:math>
              </Unit>
              <NumberVector>
                <SNumber>11</SNumber>
                <SNumber>4.5</SNumber>
                <SNumber>4.5</SNumber>
                <SNumber>6.5</SNumber>
                <SNumber>6.5</SNumber>
                <SNumber>11</SNumber>
              </NumberVector>
            </Value>
            <Arguments>
              <Argument Symbol="t">
                <Unit>
                  <mml:math>
                    <mml:apply>
                      <mml:csymbol cd="units_ops1">prefix</mml:csymbol>
                      <mml:csymbol cd="units_siprefix1">milli</mml:csymbol>
                      <mml:csymbol cd="SI_BaseUnits1">second</mml:csymbol>
                    </mml:apply>
                  </mml:math>
                </Unit>
                <NumberVector>
                  <SNumber>0</SNumber>
                  <SNumber>1</SNumber>
                  <SNumber>20</SNumber>
                  <SNumber>70</SNumber>
                  <SNumber>10070</SNumber>
                  <SNumber>10170</SNumber>
                </NumberVector>
              </Argument>
            </Arguments>
          </TableFunction>
        </LoadQuantity>
      </Load>
      <Load Id="load_dump">
        <LoadQuantity Symbol="load_dump">
          <SymbolicFunction Description="Load dump, ISO 16750-2 test A">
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
                <ParameterWithUnit Symbol="U_A">
                  <Unit>
                    <mml:math>
                      <mml:csymbol cd="SI_NamedDerivedUnits1">volt</mml:csymbol>
                    </mml:math>
                  </Unit>
                </ParameterWithUnit>
                <ParameterWithUnit Symbol="U_S">
                  <Unit>
                    <mml:math>
                      <mml:csymbol cd="SI_NamedDerivedUnits1">volt</mml:csymbol>
                    </mml:math>
                  </Unit>
                </ParameterWithUnit>
                <ParameterWithUnit Symbol="t_r">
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
                <ParameterWithUnit Symbol="t_d">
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
                    <mml:ci>U_A</mml:ci>
                    <mml:apply>
                      <mml:csymbol cd="relation1">lt</mml:csymbol>
                      <mml:ci>t</mml:ci>
                      <mml:cn type="integer">0</mml:cn>
                    </mml:apply>
                  </mml:apply>
                  <mml:apply>
                    <mml:csymbol cd="piece1">piece</mml:csymbol>
                    <mml:apply>
                      <mml:csymbol cd="arith1">plus</mml:csymbol>
                      <mml:ci>U_A</mml:ci>
                      <mml:apply>
                        <mml:csymbol cd="arith1">divide</mml:csymbol>
                        <mml:apply>
                          <mml:csymbol cd="arith1">times</mml:csymbol>
                          <mml:apply>
                            <mml:csymbol cd="arith1">minus</mml:csymbol>
                            <mml:ci>U_S</mml:ci>
                            <mml:ci>U_A</mml:ci>
                          </mml:apply>
                          <mml:ci>t</mml:ci>
                        </mml:apply>
                        <mml:ci>t_r</mml:ci>
                      </mml:apply>
                    </mml:apply>
                    <mml:apply>
                      <mml:csymbol cd="relation1">lt</mml:csymbol>
                      <mml:ci>t</mml:ci>
                      <mml:ci>t_r</mml:ci>
                    </mml:apply>
                  </mml:apply>
                  <mml:apply>
                    <mml:csymbol cd="piece1">otherwise</mml:csymbol>
                    <mml:apply>
                      <mml:csymbol cd="arith1">plus</mml:csymbol>
                      <mml:ci>U_A</mml:ci>
                      <mml:apply>
                        <mml:csymbol cd="arith1">times</mml:csymbol>
                        <mml:apply>
                          <mml:csymbol cd="arith1">minus</mml:csymbol>
                          <mml:ci>U_S</mml:ci>
                          <mml:ci>U_A</mml:ci>
                        </mml:apply>
                        <mml:apply>
                          <mml:csymbol cd="transc1">exp</mml:csymbol>
                          <mml:apply>
                            <mml:csymbol cd="arith1">divide</mml:csymbol>
                            <mml:apply>
                              <mml:csymbol cd="arith1">times</mml:csymbol>
                              <mml:cn type="real">-2.3</mml:cn>
                              <mml:apply>
                                <mml:csymbol cd="arith1">minus</mml:csymbol>
                                <mml:ci>t</mml:ci>
                                <mml:ci>t_r</mml:ci>
                              </mml:apply>
                            </mml:apply>
                            <mml:ci>t_d</mml:ci>
                          </mml:apply>
                        </mml:apply>
                      </mml:apply>
                    </mml:apply>
                  </mml:apply>
                </mml:apply>
              </mml:math>
            </SymbolicFunctionTemplate>
            <ParameterValues>
              <ParameterValueMagnitude Symbol="U_A">
                <SNumber>14</SNumber>
              </ParameterValueMagnitude>
              <ParameterValueMagnitude Symbol="U_S">
                <SNumber>101</SNumber>
              </ParameterValueMagnitude>
              <ParameterValueMagnitude Symbol="t_r">
                <SNumber>10</SNumber>
              </ParameterValueMagnitude>
              <ParameterValueMagnitude Symbol="t_d">
                <SNumber>400</SNumber>
              </ParameterValueMagnitude>
            </ParameterValues>
          </SymbolicFunction>
        </LoadQuantity>
      </Load>
      <Load Id="pulse1">
        <LoadQuantity Symbol="pulse1">
          <SymbolicFunction Description="ISO 7637-2 pulse 1">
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
                <ParameterWithUnit Symbol="U_S">
                  <Unit>
                    <mml:math>
                      <mml:csymbol cd="SI_NamedDerivedUnits1">volt</mml:csymbol>
                    </mml:math>
                  </Unit>
                </ParameterWithUnit>
                <ParameterWithUnit Symbol="t_r">
                  <Unit Label="µs">
                    <mml:math>
                      <mml:apply>
                        <mml:csymbol cd="units_ops1">prefix</mml:csymbol>
                        <mml:csymbol cd="units_siprefix1">micro</mml:csymbol>
                        <mml:csymbol cd="SI_BaseUnits1">second</mml:csymbol>
                      </mml:apply>
                    </mml:math>
                  </Unit>
                </ParameterWithUnit>
                <ParameterWithUnit Symbol="t_d">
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
                    <mml:apply>
                      <mml:csymbol cd="arith1">divide</mml:csymbol>
                      <mml:apply>
                        <mml:csymbol cd="arith1">times</mml:csymbol>
                        <mml:ci>U_S</mml:ci>
                        <mml:ci>t</mml:ci>
                      </mml:apply>
                      <mml:ci>t_r</mml:ci>
                    </mml:apply>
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
                        <mml:ci>t_r</mml:ci>
                      </mml:apply>
                    </mml:apply>
                  </mml:apply>
                  <mml:apply>
                    <mml:csymbol cd="piece1">piece</mml:csymbol>
                    <mml:apply>
                      <mml:csymbol cd="arith1">times</mml:csymbol>
                      <mml:ci>U_S</mml:ci>
                      <mml:apply>
                        <mml:csymbol cd="transc1">exp</mml:csymbol>
                        <mml:apply>
                          <mml:csymbol cd="arith1">divide</mml:csymbol>
                          <mml:apply>
                            <mml:csymbol cd="arith1">times</mml:csymbol>
                            <mml:cn type="real">-2.3</mml:cn>
                            <mml:apply>
                              <mml:csymbol cd="arith1">minus</mml:csymbol>
                              <mml:ci>t</mml:ci>
                              <mml:ci>t_r</mml:ci>
                            </mml:apply>
                          </mml:apply>
                          <mml:ci>t_d</mml:ci>
                        </mml:apply>
                      </mml:apply>
                    </mml:apply>
                    <mml:apply>
                      <mml:csymbol cd="relation1">geq</mml:csymbol>
                      <mml:ci>t</mml:ci>
                      <mml:ci>t_r</mml:ci>
                    </mml:apply>
                  </mml:apply>
                  <mml:apply>
                    <mml:csymbol cd="piece1">otherwise</mml:csymbol>
                    <mml:cn type="integer">0</mml:cn>
                  </mml:apply>
                </mml:apply>
              </mml:math>
            </SymbolicFunctionTemplate>
            <ParameterValues>
              <ParameterValueMagnitude Symbol="U_S">
                <SNumber>-150</SNumber>
              </ParameterValueMagnitude>
              <ParameterValueMagnitude Symbol="t_r">
                <SNumber>1</SNumber>
              </ParameterValueMagnitude>
              <ParameterValueMagnitude Symbol="t_d">
                <SNumber>2</SNumber>
              </ParameterValueMagnitude>
            </ParameterValues>
          </SymbolicFunction>
        </LoadQuantity>
      </Load>
      <Load Id="overvoltage">
        <LoadQuantity Symbol="overvoltage">
          <SymbolicFunction Description="LV 124 E-02 transient overvoltage">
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
                <ParameterWithUnit Symbol="U_min">
                  <Unit>
                    <mml:math>
                      <mml:csymbol cd="SI_NamedDerivedUnits1">volt</mml:csymbol>
                    </mml:math>
                  </Unit>
                </ParameterWithUnit>
                <ParameterWithUnit Symbol="U_1">
                  <Unit>
                    <mml:math>
                      <mml:csymbol cd="SI_NamedDerivedUnits1">volt</mml:csymbol>
                    </mml:math>
                  </Unit>
                </ParameterWithUnit>
                <ParameterWithUnit Symbol="U_max">
                  <Unit>
                    <mml:math>
                      <mml:csymbol cd="SI_NamedDerivedUnits1">volt</mml:csymbol>
                    </mml:math>
                  </Unit>
                </ParameterWithUnit>
                <ParameterWithUnit Symbol="t_1">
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
                <ParameterWithUnit Symbol="t_2">
                  <Unit>
                    <mml:math>
                      <mml:csymbol cd="SI_BaseUnits1">second</mml:csymbol>
                    </mml:math>
                  </Unit>
                </ParameterWithUnit>
              </Parameters>
              <mml:math>
                <mml:apply>
                  <mml:csymbol cd="piece1">piecewise</mml:csymbol>
                  <mml:apply>
                    <mml:csymbol cd="piece1">piece</mml:csymbol>
                    <mml:ci>U_min</mml:ci>
                    <mml:apply>
                      <mml:csymbol cd="relation1">lt</mml:csymbol>
                      <mml:ci>t</mml:ci>
                      <mml:cn type="integer">0</mml:cn>
                    </mml:apply>
                  </mml:apply>
                  <mml:apply>
                    <mml:csymbol cd="piece1">piece</mml:csymbol>
                    <mml:ci>U_max</mml:ci>
                    <mml:apply>
                      <mml:csymbol cd="relation1">lt</mml:csymbol>
                      <mml:ci>t</mml:ci>
                      <mml:ci>t_1</mml:ci>
                    </mml:apply>
                  </mml:apply>
                  <mml:apply>
                    <mml:csymbol cd="piece1">piece</mml:csymbol>
                    <mml:ci>U_1</mml:ci>
                    <mml:apply>
                      <mml:csymbol cd="relation1">lt</mml:csymbol>
                      <mml:ci>t</mml:ci>
                      <mml:apply>
                        <mml:csymbol cd="arith1">plus</mml:csymbol>
                        <mml:ci>t_1</mml:ci>
                        <mml:ci>t_2</mml:ci>
                      </mml:apply>
                    </mml:apply>
                  </mml:apply>
                  <mml:apply>
                    <mml:csymbol cd="piece1">otherwise</mml:csymbol>
                    <mml:ci>U_min</mml:ci>
                  </mml:apply>
                </mml:apply>
              </mml:math>
            </SymbolicFunctionTemplate>
            <ParameterValues>
              <ParameterValueMagnitude Symbol="U_min">
                <SNumber>16</SNumber>
              </ParameterValueMagnitude>
              <ParameterValueMagnitude Symbol="U_1">
                <SNumber>17</SNumber>
              </ParameterValueMagnitude>
              <ParameterValueMagnitude Symbol="U_max">
                <TolerancedNumber>
                  <SNumber>18</SNumber>
                  <Tolerance>
                    <LowerBound BoundType="relative">
                      <SNumber>0</SNumber>
                    </LowerBound>
                    <UpperBound BoundType="relative">
                      <SNumber>0.04</SNumber>
                    </UpperBound>
                  </Tolerance>
                </TolerancedNumber>
              </ParameterValueMagnitude>
              <ParameterValueMagnitude Symbol="t_1">
                <SNumber>400</SNumber>
              </ParameterValueMagnitude>
              <ParameterValueMagnitude Symbol="t_2">
                <SNumber>0.6</SNumber>
              </ParameterValueMagnitude>
            </ParameterValues>
          </SymbolicFunction>
        </LoadQuantity>
      </Load>
      <Load Id="arrhenius">
        <LoadQuantity Symbol="arrhenius">
          <SymbolicFunction Description="Acceleration factor against 150 °C">
            <SymbolicFunctionTemplate Symbol="AF">
              <Unit Label="1">
                <mml:math>
                  <mml:csymbol cd="SI_BaseUnits1">one</mml:csymbol>
                </mml:math>
              </Unit>
              <Arguments>
                <ArgumentWithUnit Symbol="T">
                  <Unit Label="°C">
                    <mml:math>
                      <mml:csymbol cd="SI_NamedDerivedUnits1">degree-Celsius</mml:csymbol>
                    </mml:math>
                  </Unit>
                </ArgumentWithUnit>
              </Arguments>
              <Parameters>
                <ParameterWithUnit Symbol="E_a">
                  <Unit>
                    <mml:math>
                      <mml:csymbol cd="SIUsed_OffSystemMeasuredUnits1">electronvolt</mml:csymbol>
                    </mml:math>
                  </Unit>
                </ParameterWithUnit>
                <ParameterWithUnit Symbol="k_B">
                  <Unit>
                    <mml:math>
                      <mml:apply>
                        <mml:csymbol cd="arith1">divide</mml:csymbol>
                        <mml:csymbol cd="SIUsed_OffSystemMeasuredUnits1">electronvolt</mml:csymbol>
                        <mml:csymbol cd="SI_BaseUnits1">kelvin</mml:csymbol>
                      </mml:apply>
                    </mml:math>
                  </Unit>
                </ParameterWithUnit>
                <ParameterWithUnit Symbol="T_test">
                  <Unit Label="°C">
                    <mml:math>
                      <mml:csymbol cd="SI_NamedDerivedUnits1">degree-Celsius</mml:csymbol>
                    </mml:math>
                  </Unit>
                </ParameterWithUnit>
              </Parameters>
              <mml:math>
                <mml:apply>
                  <mml:csymbol cd="transc1">exp</mml:csymbol>
                  <mml:apply>
                    <mml:csymbol cd="arith1">times</mml:csymbol>
                    <mml:apply>
                      <mml:csymbol cd="arith1">divide</mml:csymbol>
                      <mml:ci>E_a</mml:ci>
                      <mml:ci>k_B</mml:ci>
                    </mml:apply>
                    <mml:apply>
                      <mml:csymbol cd="arith1">minus</mml:csymbol>
                      <mml:apply>
                        <mml:csymbol cd="arith1">divide</mml:csymbol>
                        <mml:cn type="integer">1</mml:cn>
                        <mml:ci>T</mml:ci>
                      </mml:apply>
                      <mml:apply>
                        <mml:csymbol cd="arith1">divide</mml:csymbol>
                        <mml:cn type="integer">1</mml:cn>
                        <mml:ci>T_test</mml:ci>
                      </mml:apply>
                    </mml:apply>
                  </mml:apply>
                </mml:apply>
              </mml:math>
            </SymbolicFunctionTemplate>
            <ParameterValues>
              <ParameterValueMagnitude Symbol="E_a">
                <SNumber>0.7</SNumber>
              </ParameterValueMagnitude>
              <ParameterValueMagnitude Symbol="k_B">
                <MNumber>
                  <mml:math>
                    <mml:cn type="double">8.617e-5</mml:cn>
                  </mml:math>
                </MNumber>
              </ParameterValueMagnitude>
              <ParameterValueMagnitude Symbol="T_test">
                <SNumber>150</SNumber>
              </ParameterValueMagnitude>
            </ParameterValues>
          </SymbolicFunction>
        </LoadQuantity>
      </Load>
    </Loads>
  </LoadDefinition>
</ExternalDefinition>
