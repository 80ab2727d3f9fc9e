library IEEE;
use IEEE.std_logic_1164.all;

package Blinker_Pkg is
  -- LS1 down to PSC0
  constant Defaults : std_logic_vector(47 downto 0) := x"0000_8000_8000";
  function Steady(Samples : std_logic_vector; Was : std_logic) return std_logic;
end package;

package body Blinker_Pkg is
  function Steady(Samples : std_logic_vector; Was : std_logic) return std_logic is
  begin
    if Samples = (Samples'range => not Was) then return not Was; else return Was; end if;
  end function;
end package body;

library IEEE;
use IEEE.std_logic_1164.all;

entity Open_Drain is
  port (Pin : inout std_logic; Pull : in std_logic; Level : out std_logic);
end entity;

architecture Unused of Open_Drain is
begin
  Level <= '0';
end architecture;

architecture Rtl of Open_Drain is
begin
  Pin   <= '0' when Pull = '1' else 'H';
  Level <= To_X01(Pin);
end architecture;
