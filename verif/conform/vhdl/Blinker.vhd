-- A PCA9531 in VHDL, with all that GHDL 2.0 writes wrongly as Verilog: a wide constant, `when
-- others`, signed arithmetic, names that are Verilog's words, 'Z' in a flip-flop, and a pad's entity.
library IEEE;
use IEEE.std_logic_1164.all;
use IEEE.numeric_std.all;
use work.Blinker_Pkg.all;

entity Blinker is
  generic (
    Clk_Hz      : positive := 12_000_000;
    Filter      : positive := 3;  -- samples that must agree, whatever the clock
    Rolls_Over  : boolean  := true);
  port (
    Clk, nReset : in    std_logic;
    Addr        : in    std_logic_vector(2 downto 0);
    SCL, SDA    : inout std_logic;
    LED         : inout std_logic_vector(7 downto 0));
end entity;

architecture Rtl of Blinker is
  constant Divider : positive := (Clk_Hz + 19_456) / 38_912;
  constant Hold    : positive := (Clk_Hz / 1000 * 300 + 999_999) / 1_000_000 + 1;
  type Mode_T is (Idle, Address, Control, Writing, Reading);
  type Pair_T is array (0 to 1) of unsigned(7 downto 0);

  signal Mode                 : Mode_T;
  signal reg                  : std_logic_vector(47 downto 0);
  signal input, Pins, Lit     : std_logic_vector(7 downto 0);
  signal Shift                : std_logic_vector(7 downto 0);
  signal Scl_In, Sda_In       : std_logic_vector(Filter - 1 downto 0);
  signal Scl_Past, Sda_Past   : std_logic_vector(Hold + 1 downto 0);  -- filtered
  signal Bits                 : natural range 0 to 9;
  signal Pointer              : unsigned(2 downto 0);
  signal Increments           : std_logic;
  signal Phase                : natural range 0 to Divider - 1;
  signal Divided, Count       : Pair_T;
  signal Wave                 : std_logic_vector(1 downto 0);
  signal Fetched, Sums        : std_logic_vector(7 downto 0);
  signal Minus                : integer range -14 to -7;
begin
  SCL <= 'H';

  Pads : for I in LED'range generate
    Pad : entity work.Open_Drain port map (Pin => LED(I), Pull => Lit(I), Level => Pins(I));
    with reg(33 + 2 * I downto 32 + 2 * I) select
      Lit(I) <= '1' when "01", Wave(0) when "10", Wave(1) when "11", '0' when others;
  end generate;

  with to_integer(Pointer) select Fetched <=
    input when 0, reg(7 downto 0) when 1, reg(15 downto 8) when 2, reg(23 downto 16) when 3,
    reg(31 downto 24) when 4, reg(39 downto 32) when 5, reg(47 downto 40) when 6,
    std_logic_vector(shift_right(signed(std_logic_vector(Pointer) & "00000"), 7)) and Sums when others;  -- FFh

  -- Past the last register, Minus is -7.
  Minus <= to_integer(Pointer) - 14;
  Sums  <= x"FF" when Minus / 3 = -2 and Minus rem 3 = -1 and Minus mod 3 = 2 and Minus mod 7 = 0
    and abs to_signed(Minus, 8) = 7 and minimum(to_signed(Minus, 8), to_signed(1, 8)) = -7
    and maximum(to_signed(Minus, 8), to_signed(1, 8)) = 1 else x"00";

  Blink : process (Clk, nReset)
  begin
    if nReset = '0' then
      Phase   <= 0;
      Divided <= (others => x"00");
      Count   <= (others => x"00");
      Wave    <= "00";
    elsif rising_edge(Clk) then
      if Phase = Divider - 1 then Phase <= 0; else Phase <= Phase + 1; end if;
      for C in 0 to 1 loop
        if Phase = 0 and Divided(C) >= unsigned(reg(16 * C + 7 downto 16 * C)) then
          Divided(C) <= x"00";
          Count(C)   <= Count(C) + 1;
        elsif Phase = 0 then
          Divided(C) <= Divided(C) + 1;
        end if;
        if Count(C) < unsigned(reg(16 * C + 15 downto 16 * C + 8)) then Wave(C) <= '1'; else Wave(C) <= '0'; end if;
      end loop;
    end if;
  end process;

  -- The filters run through a reset, so that its end is no edge.
  Sample : process (Clk)
  begin
    if rising_edge(Clk) then
      input    <= Pins;
      Scl_In   <= Scl_In(Filter - 2 downto 0) & To_X01(SCL);
      Sda_In   <= Sda_In(Filter - 2 downto 0) & To_X01(SDA);
      Scl_Past <= Scl_Past(Hold downto 0) & Steady(Scl_In, Scl_Past(0));
      Sda_Past <= Sda_Past(Hold downto 0) & Steady(Sda_In, Sda_Past(0));
    end if;
  end process;

  Target : process (Clk, nReset)
    procedure Step is
    begin
      if Increments = '1' and Pointer = 6 and Rolls_Over then
        Pointer <= "000";
      elsif Increments = '1' then
        Pointer <= Pointer + 1;
      end if;
    end procedure;

    procedure Send(Level : std_logic) is
    begin
      if Level = '0' then SDA <= '0'; else SDA <= 'Z'; end if;
    end procedure;
  begin
    if nReset = '0' then
      reg        <= Defaults;
      Mode       <= Idle;
      Bits       <= 0;
      Pointer    <= "000";
      Increments <= '0';
      SDA        <= 'Z';
    elsif rising_edge(Clk) then
      if Scl_Past = (Scl_Past'range => '1') and Sda_Past(Hold + 1) /= Sda_Past(Hold) then
        if Sda_Past(Hold) = '0' then Mode <= Address; else Mode <= Idle; end if;
        Bits <= 0;
      elsif Mode /= Idle and Scl_Past(1 downto 0) = "01" then
        Bits <= Bits + 1;
        if Bits < 8 then
          Shift <= Shift(6 downto 0) & Sda_Past(0);
        elsif Sda_Past(0) = '1' then
          Mode <= Idle;
        end if;
      elsif Mode /= Idle and Scl_Past(Hold - 3 downto Hold - 4) = "10" then
        Send('1');
        if Bits = 8 then
          Send('0');
          case Mode is
            when Address =>
              if Shift(7 downto 1) /= "1100" & Addr then
                Mode <= Idle;
                Send('1');
              elsif Shift(0) = '1' then
                Mode <= Reading;
              else
                Mode <= Control;
              end if;
            when Control =>
              Pointer    <= unsigned(Shift(2 downto 0));
              Increments <= Shift(4);
              Mode       <= Writing;
            when Writing =>
              for R in 1 to 6 loop
                if Pointer = R then reg(8 * R - 1 downto 8 * R - 8) <= Shift; end if;
              end loop;
              Step;
            when others =>
              Send('1');
              Step;
          end case;
        elsif Bits = 9 then
          Bits  <= 0;
          Shift <= Fetched;
          if Mode = Reading then Send(Fetched(7)); end if;
        elsif Mode = Reading then
          Send(Shift(7));
        end if;
      end if;
    end if;
  end process;
end architecture;
